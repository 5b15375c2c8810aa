// The observer's error against one fixed attack, and the lower bound that the attack proves.
#pragma once

#include <optional>

#include "convex/error_system.h"

namespace lqgame {

/// r = policy · e + white noise of covariance `dither`.
struct Attack {
  Matrix policy, dither;
};

/// The steady state under a gain L and an attack with the policy F.
struct ErrorLoop {
  Matrix A, C;        ///< A + G F − L (C + D F), and C + D F.
  Matrix covariance;  ///< Σ, of the error.
  /// The covariance of the next error before its correction, and of the innovation. Its diagonal
  /// is raised by its round-off, so that an innovation may be empty.
  Matrix joint;
  Matrix cross;    ///< The covariance of the next error with the innovation.
  Matrix inverse;  ///< Of the innovation's block of `joint`.

  /// From L to the gain that leaves the least next error. It is zero at Kalman's gain.
  Matrix KalmanStep() const { return Product(cross, inverse); }
};

/// `units` are positive variances of the errors, against which round-off is measured where Σ has
/// none. Empty unless the loop is stable.
std::optional<ErrorLoop> CloseErrorLoop(const ErrorSystem& system, const Matrix& L,
                                        const Attack& attack, const Vector& units);

/// A lower bound on the cost of every gain, for any attack with a semidefinite dither. It is zero
/// if the search for it, which starts from `near`, fails.
double DualBound(const ErrorSystem& system, const Attack& attack, const ObserverGain& near,
                 const Vector& units);

}  // namespace lqgame
