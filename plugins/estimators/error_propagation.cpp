#include "estimators/error_propagation.h"

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {

void ErrorPropagation::Prepare(const StepContext& context, const EstimatorInput& input) {
  const auto& [game, model, t] = context;
  dynamics_.Update(context, input.gains);
  V_ = model.V;
  correlated_ = game.has_multiplicative_noise() || game.has_correlated_noise();
  if (!shared_noise_ && correlated_) {
    V_.setZero();
    for (const Player& player : game.players()) {
      Block(V_, player.readings, player.readings) =
          Block(model.V, player.readings, player.readings);
    }
  }
  correlation_.resize(game.num_readings(), game.num_errors());
  Multiply(dynamics_.C, input.covariance, correlation_);
  innovation_ = V_;
  MultiplyAdd(correlation_, dynamics_.C.transpose(), innovation_);
}

void ErrorPropagation::SetCorrection(const Game& game, Matrix* M) {
  M->setZero(game.num_errors(), game.num_readings());
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    AddRegression(player, Block(correlation_, player.readings, player.error), M);
  }
}

void ErrorPropagation::AddRegression(const Player& player, const Eigen::Ref<const Matrix>& moment,
                                     Matrix* gains) {
  regression_.resize(gains->cols(), player.error.size);
  auto transposed = Rows(regression_, player.readings);
  transposed = moment;
  SolveSemidefiniteInPlace(Block(innovation_, player.readings, player.readings), transposed);
  Block(*gains, player.error, player.readings) += transposed.transpose();
}

void ErrorPropagation::Propagate(const StepContext& context, const EstimatorInput& input,
                                 const Matrix& Lambda, EstimatorOutput* output) {
  const auto& [game, model, t] = context;
  Matrix& next = output->covariance;
  next.setZero();
  if (correlated_) cross_.setZero(game.num_errors(), game.num_readings());
  for (const Player& player : game.players()) {
    for (const Player& other : game.players()) {
      if (player.sees_state || other.sees_state || (!shared_noise_ && &other != &player)) continue;
      Block(next, player.error, other.error) = model.W;
      if (correlated_)
        Block(cross_, player.error, other.readings) = Columns(model.S, other.readings);
    }
  }
  if (correlated_) {
    MultiplyAdd(cross_, Lambda.transpose(), next, -2);
    Symmetrize(next);
  }
  output->transition = dynamics_.A;
  MultiplyAdd(Lambda, dynamics_.C, output->transition, -1);
  AddCongruence(Lambda, V_, next);
  AddCongruence(output->transition, input.covariance, next);
}

}  // namespace lqgame::plugins
