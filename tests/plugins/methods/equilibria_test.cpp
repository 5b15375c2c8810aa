// General-sum games whose equilibria repel iteration, or are many.
#include <cmath>

#include "lqgame/analysis.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

constexpr const char* kRival = R"(
A: 2
W: 1
players:
  - {name: p1, B: 1, cost: {Q: 1, R: {p1: 1}}}
  - {name: p2, B: 1, cost: {Q: -0.8, R: {p2: 1}}}
)";

constexpr const char* kCycling = R"(
A: [[0.5, -0.4], [0.8, 1]]
W: 1
players:
  - {name: p0, B: [-0.9, 0.1], cost: {Q: {diag: [0.1, 10]}, R: {diag: [1, 0]}}}
  - {name: p1, B: [-1.7, -0.9], cost: {Q: {diag: [10, 1]}, R: {diag: [0, 1]}}}
)";

constexpr const char* kSeveral = R"(
A: [[-0.5, -2.1], [1, -1.4]]
W: 1
players:
  - {name: p0, B: [0.8, 0], cost: {Q: {diag: [0.1, 1]}, R: {diag: [1, 0]}}}
  - {name: p1, B: [-1.6, -1.4], cost: {Q: 0.1, R: {diag: [0, 1]}}}
)";

double Gain(const Result& result, const std::string& player) {
  return result.details.matrices.at("K." + player)[0](0, 0);
}

double Gap(const Result& result) { return result.certificate.value_or(Certificate{}).gap; }

bool Lists(const Matrix& costs, double first, double second) {
  for (Index k = 0; k < costs.rows(); ++k) {
    if (std::abs(costs(k, 0) - first) < 1e-3 && std::abs(costs(k, 1) - second) < 1e-3) return true;
  }
  return false;
}

TEST_CASE("an equilibrium is found beyond iterates whose payoff is unbounded") {
  const Game game = FromText(kRival);
  const Result result = Solved(game, GENERATE("policy-iteration", "full-information"));
  CHECK(Gain(result, "p1") == Approx(-1.9354800633).epsilon(1e-8));
  CHECK(Gain(result, "p2") == Approx(0.2915746838).epsilon(1e-8));
  CHECK(result.details.values.at("attempt") > 1);
  CHECK_THAT(result.summary.message, Contains("found by attempt"));
  // The paper's iteration fails, and claims nothing of the game.
  const Summary plain = Solve(game, {.method = "forward-backward"}).summary;
  CHECK(plain.status == Status::kNotConverged);
  CHECK_THAT(plain.message, Contains("'policy-iteration'"));
}

TEST_CASE("a search that is stopped or spent at any point claims nothing") {
  const Game game = FromText(kRival);
  const int needed = Solved(game).summary.iterations;
  for (int last = 1; last < needed; ++last) {
    CAPTURE(last);
    const auto go_on = [&](const Iteration& iteration) { return iteration.number < last; };
    CHECK(Solve(game, {.callback = go_on}).summary.status == Status::kNotConverged);
    const std::string method = "policy-iteration:max_iterations=" + std::to_string(last);
    CHECK(Solve(game, {.method = method}).summary.status == Status::kNotConverged);
  }
}

TEST_CASE("full-information solves a game on which iteration cycles") {
  const Game game = FromText(kCycling);
  const Result result = Solved(game, "full-information");
  CHECK(Gap(result) < 1e-9);
  CHECK(RelativeError(result.cost(), Solved(game).cost()) < 1e-8);
}

TEST_CASE("starts list the distinct equilibria, and pick returns each") {
  const Game game = FromText(kSeveral);
  const std::string method = GENERATE("policy-iteration", "full-information");
  CAPTURE(method);
  CHECK_THAT(Solved(game, method).summary.message, Contains(method + ":starts="));
  const Result listed = Solved(game, method + ":starts=20");
  const Matrix costs = listed.details.matrices.at("equilibrium_costs")[0];
  CHECK(listed.details.values.at("equilibria") == static_cast<double>(costs.rows()));
  CHECK(Lists(costs, 6.278, 1.210));
  CHECK(Lists(costs, 2.698, 1.998));
  for (Index k = 0; k < costs.rows(); ++k) {
    const Result picked = Solved(game, method + ":starts=20,pick=" + std::to_string(k + 1));
    CHECK(RelativeError(picked.costs[1], costs(k, 1)) < 1e-12);
    CHECK(Gap(picked) < 1e-9);
  }
  const Result beyond = Solve(game, {.method = method + ":starts=20,pick=9"});
  CHECK(beyond.summary.status == Status::kNotConverged);
  CHECK(beyond.strategies.empty());
}

TEST_CASE("a symmetric scalar game has its three equilibria found") {
  // With a = 5 either player may do most of the work, or they may share it.
  const Game game = FromText(kRival, {"A=5", "players.p2.cost.Q=1"});
  const Matrix costs =
      Solved(game, "policy-iteration:starts=30").details.matrices.at("equilibrium_costs")[0];
  REQUIRE(costs.rows() == 3);
  for (Index k = 0; k < 3; ++k) CHECK(Lists(costs, costs(k, 1), costs(k, 0)));
}

}  // namespace
}  // namespace lqgame::test
