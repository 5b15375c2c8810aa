// Coordinates in which a quasi-Newton method sees a well-scaled problem.
#pragma once

#include "methods/guarantees/compensator.h"

namespace lqgame::guarantees {

/// How large a balanced strategy's signals are, and what an error in its memory costs. One in its
/// input costs 1.
struct Metric {
  Matrix signals;      ///< The covariance of (ξ, y, ζ).
  Vector variances;    ///< Of the memory. Zero for a coordinate that is not in use.
  Vector prices;       ///< Of the next memory, likewise. These are its Hankel singular values.
  Vector persistence;  ///< The correlation of each memory with itself a step later.
};

/// Unknowns θ for the strategies near a balanced one, Θ = Θ₀ + (θ ∘ steps) · whiten, in which the
/// loss over `scale` has a curvature of about 1 along each axis, whatever the units of the game.
class Chart {
 public:
  Chart(const Compensator& centre, const Metric& metric, double scale);

  int size() const { return static_cast<int>(steps_.size()); }

  Compensator At(const double* theta) const;

  /// Sets the gradient by θ, from that by Θ.
  void Pull(Matrix by_parameters, double* by_theta) const;

 private:
  Compensator shape_;
  Matrix origin_, steps_, whiten_;
};

}  // namespace lqgame::guarantees
