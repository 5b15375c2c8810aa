// A guarantee on a finite horizon, against BestResponse, and its gradient, against differences.
#include "methods/guarantees/worst_case.h"

#include "methods/guarantees/static_loop.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::guarantees {
namespace {

/// Of zero mean, with a discount, a time-varying A, cross terms, and inputs and noise that reach
/// both sensors.
Game TangledGame(std::mt19937_64& random) {
  constexpr int kSteps = 5;
  GameSpec spec = test::UnequalGame(1, kSteps);
  spec.x0.setZero();
  spec.discount = 0.9;
  std::vector<Matrix> A(kSteps, spec.A[0]);
  for (Matrix& step : A) step += test::Uniform(random, 3, 3) / 20;
  spec.A = Schedule<Matrix>::Steps(A);
  CostSpec cost = spec.cost.value_or(CostSpec{});
  cost.N = Matrix(test::Uniform(random, 3, 3) / 20);
  spec.cost = cost;
  for (PlayerSpec& player : spec.players) {
    const Index p = player.C[0].rows();
    player.D = Matrix(test::Uniform(random, p, 3) / 5);
    player.S = Matrix(test::Uniform(random, 3, p) / 20);
  }
  return Game(spec);
}

TEST_CASE("a finite worst case is the best response's, and has the gradient that it says") {
  const int player = GENERATE(0, 1);
  const auto seers = GENERATE(std::vector<int>{}, std::vector{0}, std::vector{1});
  const double barrier = GENERATE(0.0, 0.3);
  CAPTURE(player, seers, barrier);
  std::mt19937_64 random(1);
  const Game game = TangledGame(random).WithStateSeenBy(seers);
  Compensator shape = Resized(Idle(game, player), 2);
  shape.L = Matrix::Zero(2, 1);
  const Matrix zero = ToParameters(shape);
  const auto draw = [&](double size) {
    return ToParameters(
        WithParameters(shape, size * test::Uniform(random, zero.rows(), zero.cols())));
  };
  Steps steps;
  for (int t = 0; t < game.horizon(); ++t) steps.push_back(WithParameters(shape, draw(0.15)));

  const WorstCaseAnalysis analysis(game, player);
  const WorstCase worst = analysis.Find(steps, barrier, true);
  REQUIRE(worst.bounded());
  Profile profile = IdleProfile(game);
  profile[player] = ToStrategy(game, player, steps);
  CHECK(test::RelativeError(game.player(player).sign * worst.loss,
                            BestResponse(game, profile, 1 - player).cost) < 1e-11);

  constexpr double kStep = 1e-5;
  for (std::size_t t = 0; t < steps.size(); ++t) {
    const Matrix direction = draw(1);
    const auto loss = [&](double change) {
      Steps moved = steps;
      moved[t] = WithParameters(shape, ToParameters(steps[t]) + change * direction);
      return analysis.Find(moved, barrier).barrier_loss;
    };
    CHECK(test::RelativeError(worst.gradients[t].cwiseProduct(direction).sum(),
                              (loss(kStep) - loss(-kStep)) / (2 * kStep)) < 1e-5);
  }
}

}  // namespace
}  // namespace lqgame::guarantees
