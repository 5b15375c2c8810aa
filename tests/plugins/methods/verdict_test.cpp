// Stalls, runaways and games without a solution get a verdict that is true.
#include <cmath>
#include <utility>

#include "lqgame/analysis.h"
#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

// Iteration drives a pole towards 1 and the costs up without limit.
constexpr const char* kRunaway = R"(
A: [[-0.3, 0.8], [0.6, 1.5]]
W: 1
players:
  - {name: p0, B: [0, -1.5], C: [[1.9, 1.1]], V: 1, cost: {Q: 1, R: {diag: [1, 0]}}}
  - {name: p1, B: [1.4, 0], C: [[-1.8, -0.4]], V: 1, cost: {Q: {diag: [10, 1]}, R: {diag: [0, 1]}}}
)";

// The numbers are from report 360 of QuantEcon.py. The infimum is 1, with a pole at 1.
constexpr const char* kPoleOnCircle = R"(
A: [[0, -1], [0, 2]]
W: 1
players: [{name: u, B: [[1, 0], [1, 1]]}]
cost: {Q: [[1, 0], [0, 0]], R: [[4, 2], [2, 1]]}
)";

// Time constants from 0.1 to 1e4 steps, in coordinates so skewed that one step of the Riccati
// recursion loses half of the digits.
Game StiffPlant(unsigned seed) {
  constexpr Index kStates = 10;
  std::mt19937_64 random(seed);
  Matrix poles = Matrix::Zero(kStates, kStates), skew = Matrix::Identity(kStates, kStates);
  for (Index i = 0; i < kStates; ++i) {
    poles(i, i) = std::exp(-std::pow(10, 1 - 5.0 * static_cast<double>(i) / (kStates - 1)));
    if (i > 0) skew(i - 1, i) = 2;
  }
  const Matrix T = Times({Uniform(random, kStates, kStates), skew});
  const Matrix identity = Matrix::Identity(kStates, kStates), two = Matrix::Identity(2, 2);
  return Game({.A = Times({T, poles, Inverted(T)}),
               .W = identity,
               .players = {{.name = "pilot",
                            .B = Matrix(1e-3 * Uniform(random, kStates, 2)),
                            .C = Uniform(random, 2, kStates),
                            .V = two}},
               .cost = CostSpec{.Q = identity, .R = two}});
}

TEST_CASE("a stiff plant stops at its round-off floor, with the accuracy reached") {
  const Game game = StiffPlant(GENERATE(1U, 2U, 3U));
  const Result result =
      Solve(game, {.method = "policy-iteration:tolerance=1e-14", .certify = false});
  CAPTURE(result.summary.message);
  REQUIRE(result.converged());
  CHECK_THAT(result.summary.message, Contains("is round-off") && Contains("relative error"));
  CHECK(result.summary.iterations < 60);
  CHECK(RelativeError(result.cost(), Solved(game, "lqg").cost()) < 1e-6);
}

TEST_CASE("a stiff general-sum game passes for no runaway") {
  GameSpec spec = StiffPlant(GENERATE(1U, 2U, 3U)).spec();
  const double alone = Solved(Game(spec), "lqg").cost();
  spec.players[0].cost = std::exchange(spec.cost, std::nullopt);
  CHECK(RelativeError(Solved(Game(spec)).cost(), alone) < 1e-6);
}

TEST_CASE("a runaway is not converged at any tolerance") {
  PluginChoice method = GENERATE("policy-iteration", "forward-backward:solver=anderson");
  method.options["tolerance"] = GENERATE("1e-1", "1e-3", "1e-5");
  method.options["max_iterations"] = "10000";
  CAPTURE(method.ToString());
  const Summary summary = Solve(FromText(kRunaway), {.method = method, .certify = false}).summary;
  CHECK(summary.status == Status::kNotConverged);
}

TEST_CASE("a residual that drops at once, far along a runaway, is no convergence") {
  const Game game(RandomGame({.states = 2, .all_features = true}, GENERATE(50'591U, 64'185U)));
  CHECK_FALSE(
      Solve(game, {.method = "policy-iteration:tolerance=1e-3", .certify = false}).converged());
}

TEST_CASE("what converges at a loose tolerance does so at a tight one, to the same costs") {
  int converged = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    const Game game(RandomGame({.states = 2, .all_features = true}, seed));
    const auto solve = [&](const char* tolerance) {
      PluginChoice method;
      method.options["tolerance"] = tolerance;
      return Solve(game, {.method = method, .certify = false});
    };
    const Result loose = solve("1e-3");
    if (!loose.converged()) continue;
    ++converged;
    const Result tight = solve("1e-9");
    REQUIRE(tight.converged());
    CHECK(loose.cost() == Approx(tight.cost()).epsilon(1e-2).margin(1e-2));
  }
  CHECK(converged > 250);
}

TEST_CASE("every method gives one verdict on a pole on the unit circle") {
  const char* method =
      GENERATE("policy-iteration", "forward-backward", "full-information", "lqg", "best-response");
  CAPTURE(method);
  CHECK_THROWS_WITH(Solve(FromText(kPoleOnCircle), {.method = method}),
                    Contains("eigenvalue 1") && Contains("no stabilising gain is best"));
  // The same zero behind a cross term: (x + u)² is nil along x' = −x.
  const Game crossed =
      FromText("{A: 0, W: 1, players: [{name: u, B: 1}], cost: {Q: 1, N: 1, R: 1}}");
  CHECK_THROWS_WITH(Solve(crossed, {.method = method}),
                    Contains("eigenvalue -1") && Contains("no stabilising gain is best"));
  // The advice works.
  CHECK(Solve(FromText(kPoleOnCircle, {"discount=0.9"}), {.method = method}).converged());
}

TEST_CASE("with a discount the circle is larger, and the advice is not to add one") {
  const auto game = [](const std::string& discount) {
    return FromText("{A: 2, W: 1, players: [{name: a, B: 1}], cost: {Q: 0, R: 1}}",
                    {"discount=" + discount});
  };
  CHECK_THROWS_WITH(Solve(game("0.25")),
                    Contains("root of the discount") && Contains("discount the future more"));
  CHECK(Solve(game("0.2")).converged());
}

TEST_CASE("a variance that is only what cancellation leaves does not stall a solve") {
  // The delay makes the first player one whose reading is the next state itself.
  const Game game = FromText(R"(
A: 0.8
W: 9
players: [{name: a, B: 1.1}, {name: b, B: 0.4, C: -0.4, V: 2.7, S: 3.5, delay: 3}]
cost: {Q: 1, N: [[0.02, -0.15]], R: {a: 1, b: -40}}
)");
  CHECK(Solved(game).summary.iterations < 20);
}

TEST_CASE("every method that filters gives one verdict on a forgotten W") {
  const char* method =
      GENERATE("policy-iteration", "forward-backward", "lqg", "best-response", "nash", "minimax");
  CAPTURE(method);
  CHECK_THROWS_WITH(Solve(Shipped("equal-sensors", {"W=0"}), {.method = method}),
                    Contains("W is zero or missing") && Contains("unit circle"));
}

TEST_CASE("a maximiser who must stabilise the loop for its own sake has a value") {
  const Game game = FromText(R"(
A: 1.5
W: 1
players: [{name: min, B: 1}, {name: max, B: 1}]
cost: {Q: -1, R: {min: 10, max: -1}}
)");
  const char* method = GENERATE("policy-iteration", "forward-backward", "full-information");
  CAPTURE(method);
  CHECK(Solved(game, method).cost() == Approx(-2.787495).epsilon(1e-6));
}

TEST_CASE("no value is proved at any time scale, and only past the least penalty") {
  // dx = (u + d) dt + dw with the weights 1, 1 and −r has a value if and only if r > 1.
  const std::string step = GENERATE("1e-2", "1e-6");
  const auto status = [&](const std::string& penalty) {
    const Game game = FromText(
        "{time: continuous, A: 0, W: 1, players: [{name: u, B: 1}, {name: d, B: 1}], "
        "cost: {Q: 1, R: {u: 1, d: -1}}}",
        {"sample_time=" + step, "cost.R.d=" + penalty});
    return Solve(game, {.certify = false}).summary.status;
  };
  CHECK(status("-0.9") == Status::kUnbounded);
  CHECK(status("-1.1") == Status::kConverged);
}

TEST_CASE("a payoff that only the sensors leave unbounded is not a game without a value") {
  const Game game = Shipped(
      "equal-sensors", {"players.pursuer.V=100", "players.evader.V=1e-3", "cost.R.evader=-1.05"});
  const char* method = GENERATE("policy-iteration", "forward-backward");
  const Summary summary = Solve(game, {.method = method}).summary;
  CHECK(summary.status == Status::kUnbounded);
  CHECK_THAT(summary.message, Contains("limited belief order") && Contains("'nash'"));
  CHECK(Solve(game, {.method = "full-information"}).converged());
}

TEST_CASE("advice names the method that ran, and only options that it has") {
  const Game game = Shipped("shared-resource");
  const Summary summary = Solve(game, {.method = "full-information:max_iterations=2"}).summary;
  CHECK(summary.status == Status::kNotConverged);
  CHECK_THAT(summary.message, Contains("'full-information:max_iterations=") && !Contains("solver"));
}

}  // namespace
}  // namespace lqgame::test
