// Lyapunov equations whose solution may be known already.
#pragma once

#include <optional>

#include "lqgame/matrix.h"

namespace lqgame::numerics {

/// As SolveLyapunov, for a fraction of its work if the guess is right. The guess passes the same
/// tests of stability and residual or is set aside, so it may be anything, or empty.
std::optional<Matrix> SolveLyapunovFrom(const Matrix& A, const Matrix& Q, Matrix guess);

}  // namespace lqgame::numerics
