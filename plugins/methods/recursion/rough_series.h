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
  bool IsFresh(const Matrix& transition);
  bool Refresh(const Matrix& transition, const Matrix& scale);
  bool SetFirstPower(const Matrix& transition);
  bool SetLaterPowers();

  Vector units_, inverse_units_;
  Eigen::MatrixXf transition_;  // In those units, as are all below.
  // The sum is that of `lead_` Δ `lead_`ᵀ under Ψ. Without a shift there is no lead, and Ψ is Φ.
  double shift_ = 0;
  Eigen::MatrixXf lead_;
  std::vector<Eigen::MatrixXf> powers_;  // Ψ, Ψ², Ψ⁴, …
  std::size_t doublings_ = 0;            // How many of them are in use.
  bool ready_ = false;
  Eigen::MatrixXf current_, sum_, product_;
};

}  // namespace lqgame::plugins
