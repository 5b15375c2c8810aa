// What the estimators that model the other players have in common.
#pragma once

#include "lqgame/estimator.h"

namespace lqgame::plugins {

/// Propagates the covariance of  e' = A e + (w, w, …) − Λ ν,  where the innovations are
/// ν = C e + v and A and C are those of ErrorDynamics. Estimators differ in their choice of Λ.
class ErrorPropagation {
 public:
  /// One w drives every error. Without `shared_noise` the model is that each has its own, and that
  /// no noise of one player is correlated with any of another.
  explicit ErrorPropagation(bool shared_noise) : shared_noise_(shared_noise) {}

  /// Computes the quantities below.
  void Prepare(const StepContext& context, const EstimatorInput& input);

  const ErrorDynamics& dynamics() const { return dynamics_; }
  /// E ννᵀ and E νeᵀ.
  const Matrix& innovation() const { return innovation_; }
  const Matrix& correlation() const { return correlation_; }

  /// Whether w and v, or two players' v, may be correlated.
  bool correlated() const { return correlated_; }

  /// Sets M to the block diagonal gain that best estimates each error from its own innovation.
  void SetCorrection(const Game& game, Matrix* M);

  /// Adds to the player's block of `gains` the best linear estimate of a vector a from its own
  /// innovation, given the `moment` E νaᵀ.
  void AddRegression(const Player& player, const Eigen::Ref<const Matrix>& moment, Matrix* gains);

  /// Sets the output's covariance and transition.
  void Propagate(const StepContext& context, const EstimatorInput& input, const Matrix& Lambda,
                 EstimatorOutput* output);

 private:
  bool shared_noise_;
  bool correlated_ = false;
  ErrorDynamics dynamics_;
  Matrix V_, innovation_, correlation_, cross_, regression_;
};

}  // namespace lqgame::plugins
