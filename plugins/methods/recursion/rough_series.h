// The series Δ + Φ Δ Φᵀ + Φ² Δ Φ²ᵀ + …, to a few digits, for one slowly changing Φ after another.
#pragma once

#include <vector>

#include "lqgame/matrix.h"

namespace lqgame::plugins {

/// Policy iteration needs only the size and direction of this sum: what it gets wrong returns in
/// the next step's change. So the powers of Φ are kept while Φ stays near them, and all products
/// are in single precision, as in iterative refinement. That is about a third of the work of a
/// fresh sum.
class RoughSeries {
 public:
  /// Replaces `change` by its sum, where `scale` is the natural size of its entries and `size` its
  /// largest entry relative to that. False, with `change` as it was, if Φ is too small for any
  /// gain, or too slow or too far from normal for single precision.
  bool Sum(const Matrix& transition, const Matrix& scale, double size, Matrix* change);

 private:
  bool Refresh(const Matrix& transition, const Matrix& scale);

  Vector units_, inverse_units_;
  std::vector<Eigen::MatrixXf> powers_;  // Φ, Φ², Φ⁴, … in those units.
  std::size_t doublings_ = 0;            // How many of them are in use.
  Eigen::MatrixXf current_, sum_, product_;
};

}  // namespace lqgame::plugins
