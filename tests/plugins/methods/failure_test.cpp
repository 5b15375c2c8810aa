// A solve that cannot succeed says so, and says why.
#include <cmath>

#include "lqgame/diagnosis.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

constexpr const char* kTwoModes = R"(
A: {diag: [1.2, 0.5]}
W: 1
players:
  - {name: min, B: "[1; 1]", C: "[1 1]", V: 1}
  - {name: max, B: "[0; 1]", C: "[1 1]", V: 1}
cost: {Q: 1, R: {min: 1, max: -1000}}
)";

TEST_CASE("a game that is not stabilisable or detectable is refused with the mode") {
  const char* method = GENERATE("policy-iteration", "forward-backward", "best-response", "lqg");
  CAPTURE(method);
  CHECK(Solve(FromText(kTwoModes), {.method = method}).converged());
  CHECK_THROWS_WITH(Solve(FromText(kTwoModes, {"players.min.B=[0; 1]"}), {.method = method}),
                    Contains("not stabilizable") && Contains("1.2") && Contains("state 1"));
  CHECK_THROWS_WITH(Solve(FromText(kTwoModes, {"players.min.C=[0 1]"}), {.method = method}),
                    Contains("not detectable") && Contains("1.2") && Contains("state 1"));
}

TEST_CASE("too small a penalty is an unbounded payoff, with the condition and advice") {
  const char* method = GENERATE("policy-iteration", "forward-backward", "full-information");
  CAPTURE(method);
  const Result result = Solve(Shipped("equal-sensors", {"cost.R.evader=-0.5"}), {.method = method});
  CHECK(result.summary.status == Status::kUnbounded);
  CHECK_THAT(result.summary.message, Contains("'evader'") && Contains("Try a larger penalty"));
  CHECK(result.strategies.empty());
  CHECK_THROWS_AS(result.cost(), SolveError);
}

TEST_CASE("a finite horizon names the step that fails") {
  const Summary summary =
      Solve(Shipped("equal-sensors", {"cost.R.evader=-0.01", "horizon=200"})).summary;
  CHECK(summary.status == Status::kUnbounded);
  CHECK_THAT(summary.message, Contains("in step") && Contains("R + B'PB"));
}

TEST_CASE("an input that changes nothing is not called unbounded") {
  const Game game = FromText(kTwoModes, {"horizon=3", "cost.Q=0", "cost.R.min=0"});
  const Summary summary = Solve(game).summary;
  CHECK(summary.status == Status::kDiverged);
  CHECK_THAT(summary.message, Contains("no unique best input"));
}

TEST_CASE("a positive penalty for the maximiser gets a hint") {
  CHECK_THROWS_WITH(Solve(Shipped("equal-sensors", {"cost.R.evader=8"})),
                    Contains("sign convention"));
}

TEST_CASE("a method that cannot take a game names one that can") {
  CHECK_THROWS_WITH(Solve(Shipped("equal-sensors", {"horizon=5"}), {.method = "policy-iteration"}),
                    Contains("finite horizon") && Contains("forward-backward"));
}

TEST_CASE("a spent budget or a callback stops a solve short of success") {
  const Game game = Shipped("equal-sensors");
  const Summary spent = Solve(game, {.method = "forward-backward:max_iterations=20"}).summary;
  CHECK(spent.status == Status::kNotConverged);
  CHECK(spent.iterations == 20);
  const auto until_third = [](const Iteration& iteration) { return iteration.number < 3; };
  for (const char* method : {"forward-backward", "policy-iteration", "best-response"}) {
    const Summary stopped = Solve(game, {.method = method, .callback = until_third}).summary;
    CHECK(stopped.status == Status::kNotConverged);
    CHECK(stopped.history.size() == 3);
  }
}

TEST_CASE("newton takes eight states, and points to anderson past its limit") {
  const Game eight(RandomGame({.states = 8}, 1));
  CHECK(RelativeError(Solved(eight, "forward-backward:solver=newton").cost(),
                      Solved(eight).cost()) < 1e-8);
  CHECK_THROWS_WITH(Solve(Shipped("equal-sensors", {"horizon=1000"}),
                          {.method = "forward-backward:solver=newton"}),
                    Contains("anderson"));
}

TEST_CASE("the pursuit game is solved or fails with a true reason, for sensors of any quality") {
  for (int pursuer = -12; pursuer <= 12; pursuer += 3) {
    for (int evader = -12; evader <= 12; evader += 3) {
      CAPTURE(pursuer, evader);
      const Game game = Shipped("equal-sensors", {"players.pursuer.V=1e" + std::to_string(pursuer),
                                                  "players.evader.V=1e" + std::to_string(evader)});
      const Result result = Solve(game);
      CAPTURE(result.summary.message);
      const Result alone = Solved(game, "lqg");
      if (result.converged()) {
        const Certificate certificate = result.certificate.value_or(Certificate{});
        CHECK(std::isfinite(certificate.lower) ==
              DiagnosePayoff(game, result.strategies, 0).bounded);
        CHECK(std::isfinite(certificate.upper) ==
              DiagnosePayoff(game, result.strategies, 1).bounded);
        CHECK(certificate.lower <= result.cost());
        CHECK(result.cost() <= certificate.upper);
        CHECK(certificate.upper >= alone.cost() * (1 - 1e-7));
      } else {
        // The second route: the evader also gains without bound against the pursuer's LQG strategy.
        CHECK(result.summary.status == Status::kUnbounded);
        CHECK_FALSE(BestResponse(game, alone.strategies, 1).bounded);
      }
    }
  }
}

}  // namespace
}  // namespace lqgame::test
