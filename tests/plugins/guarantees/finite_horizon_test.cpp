// nash and minimax on a finite horizon. The reference values are from an independent NumPy program.
#include <cmath>

#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

Certificate CertificateOf(const Result& result) {
  return result.certificate.value_or(Certificate{});
}

/// A and the drift vary with time, the cost is discounted, and inputs reach the first sensor.
Game VaryingGame(bool first_sees_state) {
  constexpr int kSteps = 8;
  std::mt19937_64 random(5);
  GameSpec spec = UnequalGame(4, kSteps);
  std::vector<Matrix> A(kSteps, spec.A[0]);
  std::vector<Vector> c;
  for (Matrix& step : A) {
    step += Uniform(random, 3, 3) / 10;
    c.emplace_back(Uniform(random, 3, 1));
  }
  spec.A = Schedule<Matrix>::Steps(A);
  spec.c = Schedule<Vector>::Steps(c);
  spec.discount = 0.9;
  spec.players[0].D = Matrix(Uniform(random, 1, 3) / 5);
  return first_sees_state ? Game(spec).WithStateSeenBy({0}) : Game(spec);
}

TEST_CASE("nash meets the reference values over 400 steps, with a small memory") {
  const auto [name, value] = GENERATE(
      table<std::string, double>({{"equal-sensors", 17.0796340}, {"slow-pursuer", 20.4570322}}));
  CAPTURE(name);
  const Result result = Solved(Shipped(name, {"horizon=400"}), "nash");
  CHECK(CertificateOf(result).gap <= 1e-7);
  CHECK(RelativeError(result.cost(), value) < 1e-7);
  for (const Strategy& strategy : result.strategies) CHECK(strategy.memory() <= 24);
}

TEST_CASE("on a time-varying game, nash and minimax agree with best-response dynamics") {
  const Game game = VaryingGame(GENERATE(false, true));
  const double value = Solved(game, "best-response:tolerance=1e-9").cost();
  const Result nash = Solved(game, "nash");
  CHECK(CertificateOf(nash).gap <= 1e-7);
  CHECK(RelativeError(nash.cost(), value) < 1e-7);

  double gap = kInfinity;
  for (const int order : {1, 3, 5}) {
    CAPTURE(order);
    const Result minimax = Solved(game, "minimax:tolerance=1e-7,order=" + std::to_string(order));
    const Certificate bounds = CertificateOf(minimax);
    CHECK(bounds.lower < value * (1 + 1e-8));
    CHECK(bounds.upper > value * (1 - 1e-8));
    CHECK(bounds.gap < gap);
    gap = bounds.gap;
    CHECK(RelativeError(minimax.details.values.at("guarantee.player1"), bounds.upper) < 1e-9);
    CHECK(RelativeError(minimax.details.values.at("guarantee.player2"), bounds.lower) < 1e-9);
    for (const Strategy& strategy : minimax.strategies) CHECK(strategy.memory() == order);
  }
  CHECK(gap < 1e-4);
}

TEST_CASE("over 400 steps of noisy-pursuer, minimax bounds what the paper's strategy does not") {
  const Game game = Shipped("noisy-pursuer", {"horizon=400"});
  CHECK(std::isinf(CertificateOf(Solved(game)).upper));
  const Result result = Solved(game, "minimax:tolerance=1e-2");
  CHECK(CertificateOf(result).gap < 0.03);

  Profile exploited = result.strategies;
  exploited[1] = BestResponse(game, exploited, 1).strategy;
  const SampledCost sampled = MonteCarlo(game, exploited, {.runs = 1000});
  CHECK(std::abs(sampled.costs[0] - CertificateOf(result).upper) < 4 * sampled.standard_errors[0]);
}

TEST_CASE("where the paper's strategies are exploitable, nash goes on to private noise") {
  const Game game(
      RandomGame({.states = 2, .horizon = 10, .spectral_radius = 1.05, .penalty_margin = 0.8}, 2));
  const Result quiet = Solve(game, {.method = "nash:private_noise=false"});
  CHECK(quiet.summary.status == Status::kNotConverged);
  const Result noisy = Solve(game, {.method = "nash"});
  CHECK(noisy.details.values.at("attempt") == 3);
  CHECK(CertificateOf(noisy).gap < CertificateOf(quiet).gap / 2);
}

TEST_CASE("minimax converges on one step, where memory is of no use") {
  CHECK(CertificateOf(Solved(Game(UnequalGame(1, 1)), "minimax")).gap < 1e-12);
}

TEST_CASE("a finite game is unbounded only once its horizon is long enough to prove it") {
  const std::string method = GENERATE("nash", "minimax");
  const auto status = [&](const std::string& horizon) {
    const Game game = Shipped("equal-sensors", {"cost.R.evader=-0.5", horizon});
    return Solve(game, {.method = method}).summary.status;
  };
  CHECK(status("horizon=10") == Status::kConverged);
  CHECK(status("horizon=200") == Status::kUnbounded);
}

}  // namespace
}  // namespace lqgame::test
