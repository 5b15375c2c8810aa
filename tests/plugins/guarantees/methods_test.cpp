// nash and minimax, against reference values from an independent NumPy program and by simulation.
#include <cmath>

#include "lqgame/linear_algebra.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

Certificate Bounds(const Result& result) { return result.certificate.value_or(Certificate{}); }

bool UsesPrivateNoise(const Result& result) {
  return !result.strategies.at(0).Z.empty() || !result.strategies.at(1).Z.empty();
}

TEST_CASE("nash certifies the value of four of the paper's games, with a small memory") {
  const auto [name, value] = GENERATE(table<std::string, double>({{"equal-sensors", 2.8925575e-3},
                                                                  {"sharp-pursuer", 1.0915626e-3},
                                                                  {"sharp-evader", 4.0241094},
                                                                  {"slow-pursuer", 3.8459009e-3}}));
  CAPTURE(name);
  const Result result = Solved(Shipped(name), "nash");
  CHECK(Bounds(result).gap <= 1e-7);
  CHECK(RelativeError(result.cost(), value) < 1e-7);
  for (const Strategy& strategy : result.strategies) CHECK(strategy.memory() <= 24);
  CHECK_FALSE(UsesPrivateNoise(result));
}

TEST_CASE("minimax with a memory of four meets the reference bounds") {
  const auto [name, lower, upper] = GENERATE(
      table<std::string, double, double>({{"equal-sensors", 2.892132e-3, 2.892729e-3},
                                          {"slow-pursuer", 3.844610e-3, 3.846852e-3},
                                          {"noisy-pursuer", 8.983894e-3, 1.201794e-2},
                                          {"agile-noisy-pursuer", 6.180185e-3, 6.688955e-3}}));
  CAPTURE(name);
  const Result result = Solved(Shipped(name), "minimax:order=4");
  CHECK(Bounds(result).lower > lower * (1 - 2e-5));
  CHECK(Bounds(result).upper < upper * (1 + 2e-5));
  CHECK(Bounds(result).lower < Bounds(result).upper);
  for (const Strategy& strategy : result.strategies) CHECK(strategy.memory() == 4);
}

TEST_CASE("minimax brackets the value of the sharp games") {
  const auto [name, value] = GENERATE(
      table<std::string, double>({{"sharp-pursuer", 1.0915626e-3}, {"sharp-evader", 4.0241094}}));
  const Certificate bounds = Bounds(Solved(Shipped(name), "minimax:order=4"));
  CHECK(bounds.gap < 0.01);
  CHECK(bounds.lower < value * (1 + 1e-7));
  CHECK(bounds.upper > value * (1 - 1e-7));
}

TEST_CASE("on the noisy games, private noise closes most of a gap that memory alone does not") {
  const Game game = Shipped(GENERATE("noisy-pursuer", "agile-noisy-pursuer"));
  const Certificate fixed = Bounds(Solved(game, "minimax"));
  const Result larger = Solved(game, "minimax:order=8");
  CHECK_FALSE(UsesPrivateNoise(larger));
  CHECK(Bounds(larger).gap > 0.9 * fixed.gap);

  const Result quiet = Solve(game, {.method = "nash:private_noise=false"});
  CHECK(quiet.summary.status == Status::kNotConverged);
  CHECK(Bounds(quiet).lower >= fixed.lower);
  CHECK(Bounds(quiet).upper <= fixed.upper);

  const Result noisy = Solve(game, {.method = "nash"});
  CHECK(noisy.summary.status == Status::kNotConverged);
  CHECK(UsesPrivateNoise(noisy));
  CHECK(Bounds(noisy).gap < 1e-3);
  CHECK(Bounds(noisy).lower > fixed.lower);
  CHECK(Bounds(noisy).upper < fixed.upper);
}

TEST_CASE("a bound is what the best response earns in simulation") {
  const Game game = Shipped("noisy-pursuer");
  const Result result = Solved(game, "minimax:order=6,private_noise=true");
  REQUIRE(UsesPrivateNoise(result));
  for (const int player : {0, 1}) {
    Profile profile = result.strategies;
    profile[player] = BestResponse(game, profile, player).strategy;
    const SampledCost sampled = MonteCarlo(game, profile, {.runs = 5000});
    const double bound = player == 0 ? Bounds(result).lower : Bounds(result).upper;
    CHECK(std::abs(sampled.costs[0] - bound) < 4 * sampled.standard_errors[0]);
    CHECK(sampled.standard_errors[0] < 0.025 * bound);
  }
}

TEST_CASE("nash agrees with best-response dynamics, also with the further terms of a game") {
  const Game game = GENERATE(Game(UnequalGame(1)), Game(UnequalGame(4)), Shipped("tracking"),
                             Shipped("sensor-attack"));
  CAPTURE(game.name());
  const Result result = Solved(game, "nash");
  CHECK(Bounds(result).gap <= 1e-7);
  CHECK(RelativeError(result.cost(), Solved(game, "best-response").cost()) < 2e-7);
}

TEST_CASE("nash and minimax take delays and correlated noise, on either horizon") {
  GameSpec spec = UnequalGame(1, GENERATE(std::optional<int>(), std::optional(5)));
  spec.discount = GENERATE(1.0, 0.9);
  spec.players[0].delay = GENERATE(0, 1, 2);
  CAPTURE(spec.horizon.value_or(0), spec.discount, spec.players[0].delay);
  const double independent = Solved(Game(spec), "nash").cost();
  Matrix V = BlockDiagonal({spec.players[0].V[0], spec.players[1].V[0]});
  V(0, 1) = V(1, 0) = 0.1;
  spec.V = V;
  for (PlayerSpec& player : spec.players) player.V = {};
  spec.players[0].S = Matrix(Matrix::Constant(3, 1, 0.1));
  const Game game(spec);

  const Result nash = Solved(game, "nash");
  CHECK(Bounds(nash).gap < 1.01e-7);
  CHECK(RelativeError(nash.cost(), independent) > 1e-4);
  const Result minimax = Solved(game, "minimax:tolerance=1e-4");
  CHECK(RelativeError(minimax.details.values.at("guarantee.player1"), Bounds(minimax).upper) <
        1e-8);
  CHECK(RelativeError(minimax.details.values.at("guarantee.player2"), Bounds(minimax).lower) <
        1e-8);
  CHECK_FALSE(UsesPrivateNoise(minimax));
}

TEST_CASE("where no LQG design is bounded, the semidefinite program gives the start") {
  // The least penalty that any strategy can bear is 1.032.
  const Result result = Solve(Shipped("equal-sensors", {"cost.R.evader=-1.04"}),
                              {.method = "minimax:max_iterations=20"});
  CHECK(result.details.values.at("attempt.pursuer") == 2);
  CHECK(std::isfinite(Bounds(result).upper));
}

TEST_CASE("a search that is cut short is no success, and keeps true bounds") {
  const Result result = Solve(Shipped("slow-pursuer"), {.method = "nash:max_iterations=2"});
  CHECK(result.summary.status == Status::kNotConverged);
  CHECK(Bounds(result).lower < 3.8459009e-3);
  CHECK(Bounds(result).upper > 3.8459009e-3);
  CHECK_FALSE(Solve(Shipped("slow-pursuer"), {.method = "minimax:max_iterations=5"}).converged());
}

TEST_CASE("a game without a value even with full information is unbounded") {
  const Game game = Shipped("equal-sensors", {"cost.R.evader=-0.5"});
  CHECK(Solve(game, {.method = GENERATE("nash", "minimax")}).summary.status == Status::kUnbounded);
}

TEST_CASE("where no strategy is bounded, the verdict comes with the semidefinite program's proof") {
  // With full information this game has a value.
  const Game game(RandomGame({.states = 6, .spectral_radius = 1.05, .penalty_margin = 0.8}, 3));
  REQUIRE(Solve(game, {.method = "full-information"}).converged());
  const Result result = Solve(game, {.method = GENERATE("nash", "minimax")});
  CHECK(result.summary.status == Status::kUnbounded);
  CHECK(result.summary.message == Solve(game, {.method = "sdp"}).summary.message);
}

TEST_CASE("a search that only fails to find a bounded strategy does not call the game unbounded") {
  // No strategy with one memory can stabilise both axes.
  const Result result = Solve(Shipped("equal-sensors"), {.method = "minimax:order=1"});
  CHECK(result.summary.status == Status::kNotConverged);
  CHECK_FALSE(result.details.values.contains("guarantee.pursuer"));
}

}  // namespace
}  // namespace lqgame::test
