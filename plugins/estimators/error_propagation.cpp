#include "estimators/error_propagation.h"

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {

void ErrorPropagation::Prepare(const StepContext& context, const EstimatorInput& input) {
  const auto& [game, model, t] = context;
  dynamics_.Update(context, input.gains);
  V_ = model.V;
  if (!shared_noise_ && game.has_multiplicative_noise()) {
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

void ErrorPropagation::Propagate(const StepContext& context, const EstimatorInput& input,
                                 const Matrix& Lambda, EstimatorOutput* output) {
  const auto& [game, model, t] = context;
  // Only multiplicative noise correlates w with v.
  const bool correlated = game.has_multiplicative_noise();
  Matrix& next = output->covariance;
  next.setZero();
  if (correlated) cross_.setZero(game.num_errors(), game.num_readings());
  for (const Player& player : game.players()) {
    for (const Player& other : game.players()) {
      if (player.sees_state || other.sees_state || (!shared_noise_ && &other != &player)) continue;
      Block(next, player.error, other.error) = model.W;
      if (correlated)
        Block(cross_, player.error, other.readings) = Columns(model.S, other.readings);
    }
  }
  if (correlated) {
    MultiplyAdd(cross_, Lambda.transpose(), next, -2);
    Symmetrize(next);
  }
  output->transition = dynamics_.A;
  MultiplyAdd(Lambda, dynamics_.C, output->transition, -1);
  AddCongruence(Lambda, V_, next);
  AddCongruence(output->transition, input.covariance, next);
}

}  // namespace lqgame::plugins
