// The matrix exponential.
#pragma once

#include "lqgame/matrix.h"

namespace lqgame {

/// e^A, for a square and finite A, by a Padé approximant with scaling and squaring (Higham, 2005).
Matrix Exponential(const Matrix& A);

}  // namespace lqgame
