// The best stabilising state feedback on an infinite horizon, for weights of any sign and with
// multiplicative noise. A Kalman filter is the same problem, transposed.
#pragma once

#include <optional>
#include <string>

#include "lqgame/equations.h"
#include "lqgame/game.h"

namespace lqgame {

struct Regulator {
  enum class Verdict {
    kSolved,
    kUnbounded,       ///< Proved: inputs that keep the loop stable lower the cost without limit.
    kUnstabilizable,  ///< `mode` is one at fault, unless multiplicative noise is.
    kUnknown,         ///< Round-off hides the answer.
  };

  bool solved() const { return verdict == Verdict::kSolved; }

  Verdict verdict = Verdict::kUnknown;
  std::string reason;  ///< Unless solved.
  std::optional<Mode> mode;
  /// P is the least cost-to-go over stabilising gains, also where many gains attain it or none
  /// quite does. K is stabilising, and the curvature positive semidefinite.
  RiccatiSolution riccati;
  /// Whether the curvature may be singular, or a pole within round-off of the unit circle.
  bool degenerate = false;
};

/// For the quadratic terms of the model's first cost. Besides, it reads only A, B and the
/// multiplicative noise. `convex` says that those terms are positive semidefinite but for
/// round-off, as a covariance is.
Regulator Regulate(const Model& model, double discount, bool convex = false);

/// Whether those terms are positive semidefinite.
bool HasConvexCost(const Model& model);

/// Whether a constant input, with the state that it holds, clearly has a negative cost. That is the
/// commonest proof of kUnbounded, and far quicker than a Riccati equation that fails.
bool SteadyInputPays(const Model& model, double discount);

}  // namespace lqgame
