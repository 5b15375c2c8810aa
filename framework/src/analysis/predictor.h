// The Kalman predictor of an LQG problem.
#pragma once

#include "analysis/lqg.h"

namespace lqgame {

/// It estimates the hidden states: all of them from a sensor, or those after the first `seen`, for
/// which the next value of the seen states serves as the reading.
class Predictor {
 public:
  explicit Predictor(const LqgProblem& problem);

  /// Of the error in the hidden states, when the input is chosen.
  const Matrix& covariance() const { return covariance_; }
  /// How the reading moved the estimate in the last step.
  const Matrix& gain() const { return gain_; }

  /// The covariance before the last step.
  const Matrix& previous() const { return previous_; }

  /// Advances the covariance by one step. It allocates nothing after the first.
  void Step(const Model& model);

 private:
  Range seen_, hidden_;
  Matrix covariance_, previous_, gain_;
  Matrix measured_, innovation_, transposed_gain_, transition_, crossed_;
};

/// The control problem whose Regulator, under the same discount, is the best stationary predictor:
/// its P is the error's covariance, and its K is minus the transposed gain.
Model DualOfPredictor(const LqgProblem& problem);

}  // namespace lqgame
