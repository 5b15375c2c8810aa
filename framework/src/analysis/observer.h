// A state feedback and the gains of a predictor, assembled into a strategy.
#pragma once

#include <vector>

#include "analysis/lqg.h"

namespace lqgame {

class Observer {
 public:
  explicit Observer(const LqgProblem& problem);

  /// Appends one step, or on an infinite horizon the only one, that plays u = K ŝ + k and corrects
  /// its estimate of the hidden states by L.
  void Append(const Model& model, const Matrix& K, const Vector& k, const Matrix& L);

  /// How the input moved the memory in the last step.
  const Matrix& from_input() const { return from_input_; }

  Strategy TakeStrategy();

 private:
  const LqgProblem& problem_;
  Range seen_, hidden_;
  Matrix from_input_;
  Matrix previous_gain_, first_gain_;  // Of the seen states; see Append.
  std::vector<Matrix> F_, G_, H_, D_;
  std::vector<Vector> f_, h_;
};

}  // namespace lqgame
