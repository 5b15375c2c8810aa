// Whether all eigenvalues of a matrix lie inside the unit circle.
#pragma once

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

/// An eigenvalue closer than this to the unit circle cannot be told from one on it.
inline constexpr double kStabilityMargin = 2e-14;

/// Whether A^(2^d) has a norm below 1 for some d ≤ `max_doublings`, which proves A stable at a
/// fraction of the price of its eigenvalues.
bool PowersVanish(Operand A, int max_doublings);

bool IsStable(const Matrix& A);

}  // namespace lqgame::numerics
