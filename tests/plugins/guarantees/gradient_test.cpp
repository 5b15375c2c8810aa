// The analytic gradient of a guarantee, against finite differences.

#include "methods/guarantees/static_loop.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::guarantees {
namespace {

// The entries of Θ that multiply nothing, or that a strategy may not have, stay at zero.
Matrix Differences(const Game& game, int player, const Compensator& at, double barrier) {
  constexpr double kStep = 1e-5;
  const Matrix Theta = ToParameters(at);
  Matrix slopes = Theta;
  for (Index i = 0; i < Theta.size(); ++i) {
    const auto loss = [&](double change) {
      Matrix moved = Theta;
      moved(i) += change;
      return Assess(game, player, WithParameters(at, moved), barrier).barrier_loss;
    };
    slopes(i) = (loss(kStep) - loss(-kStep)) / (2 * kStep);
  }
  return slopes;
}

TEST_CASE("the gradient of a guarantee agrees with finite differences") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  const int player = GENERATE(0, 1);
  const bool sees_state = GENERATE(false, true);
  const double barrier = GENERATE(0.0, 0.3);
  CAPTURE(seed, player, sees_state, barrier);
  Game game(test::UnequalGame(seed));
  if (sees_state) game = game.WithStateSeenBy({player});

  // Away from any optimum, and with private noise.
  std::mt19937_64 random(seed);
  Compensator strategy =
      Resized(FromStrategy(game, player, test::Solved(game).strategies[player]), 3);
  strategy.L = test::Uniform(random, 3, 1) / 10;
  const Matrix Theta = ToParameters(strategy);
  strategy =
      WithParameters(strategy, Theta + test::Uniform(random, Theta.rows(), Theta.cols()) / 500);
  const Guarantee guarantee = Assess(game, player, strategy, barrier);
  REQUIRE(guarantee.bounded());

  Compensator shape = strategy;
  shape.D.setZero();
  const Matrix gradient = Differentiate(game, guarantee).value_or(Sensitivity{}).gradient;
  const Matrix analytic = ToParameters(WithParameters(shape, gradient));
  CHECK(test::RelativeError(analytic, Differences(game, player, strategy, barrier)) < 1e-5);
  if (barrier > 0) {
    CHECK(test::RelativeError(analytic, Differences(game, player, strategy, 0)) > 1e-5);
  }
}

}  // namespace
}  // namespace lqgame::guarantees
