// The Kalman predictor of an LQG problem, assembled into a strategy.
#pragma once

#include <string>
#include <vector>

#include "analysis/lqg.h"
#include "lqgame/equations.h"

namespace lqgame {

/// It estimates the hidden states: all of them from a sensor, or those after the first `seen`, for
/// which the next value of the seen states serves as the reading.
class Observer {
 public:
  explicit Observer(const LqgProblem& problem);

  /// Of the error in the hidden states, when the input is chosen.
  const Matrix& covariance() const { return covariance_; }

  /// Appends one step that plays u = K ŝ + k, and advances the covariance.
  void Step(const Model& model, const Matrix& K, const Vector& k);

  /// Makes this the best stationary observer, playing u = K ŝ + k. Returns why it cannot, if so.
  std::string Settle(const Model& model, const Matrix& K, const Vector& k);

  std::vector<Mode> UndetectableModes(const Model& model) const;

  /// How the input moved the memory in the last step.
  const Matrix& from_input() const { return from_input_; }

  Strategy TakeStrategy();

 private:
  void Append(const Model& model, const Matrix& K, const Vector& k, const Matrix& L);

  const LqgProblem& problem_;
  Range seen_, hidden_;
  Matrix covariance_, from_input_;
  Matrix previous_gain_, first_gain_;  // Of the seen states; see Append.
  std::vector<Matrix> F_, G_, H_, D_;
  std::vector<Vector> f_, h_;
};

}  // namespace lqgame
