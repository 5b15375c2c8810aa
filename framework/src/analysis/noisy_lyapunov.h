// The Lyapunov equation of a system with multiplicative noise.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame {

/// X = A X Aᵀ + Σₖ Aₖ X Aₖᵀ + Q.
class NoisyLyapunov {
 public:
  NoisyLyapunov(Matrix A, std::vector<Matrix> noise) : A_(std::move(A)), noise_(std::move(noise)) {}

  /// For symmetric Q. Empty unless the system is stable in mean square.
  std::optional<Matrix> Solve(const Matrix& Q) const;

  /// The system is stable in mean square exactly if X is positive definite for a positive definite
  /// Q. `typical_source` only lends its units to that Q.
  bool IsStable(const Matrix& typical_source) const;

 private:
  std::optional<Matrix> SolveLinearSystem(const Matrix& Q, const Vector& deviations) const;
  Vector Deviations(const Matrix& Q) const;

  Matrix A_;
  std::vector<Matrix> noise_;
};

}  // namespace lqgame
