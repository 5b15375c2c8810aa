// What the estimators that model the other players have in common.
#pragma once

#include "lqgame/estimator.h"

namespace lqgame::plugins {

/// Propagates the covariance of  e' = A e + (w, w, …) − Λ ν,  where the innovations are
/// ν = C e + v and A and C are those of ErrorDynamics. Estimators differ in their choice of Λ.
class ErrorPropagation {
 public:
  /// One w drives every error. Without `shared_noise` the model is that each has its own.
  explicit ErrorPropagation(bool shared_noise) : shared_noise_(shared_noise) {}

  /// Computes the quantities below.
  void Prepare(const StepContext& context, const EstimatorInput& input);

  const ErrorDynamics& dynamics() const { return dynamics_; }
  /// E ννᵀ and E νeᵀ.
  const Matrix& innovation() const { return innovation_; }
  const Matrix& correlation() const { return correlation_; }

  /// Sets the output's covariance and transition.
  void Propagate(const StepContext& context, const EstimatorInput& input, const Matrix& Lambda,
                 EstimatorOutput* output);

 private:
  bool shared_noise_;
  ErrorDynamics dynamics_;
  Matrix V_, innovation_, correlation_, cross_;
};

}  // namespace lqgame::plugins
