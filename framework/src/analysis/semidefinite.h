// Quadratic problems that are convex, but not strictly so: noise-free readings, free inputs, and
// modes on the unit circle that no noise excites or no cost sees.
#pragma once

#include "lqgame/equations.h"

namespace lqgame {

/// Whether a symmetric matrix is positive semidefinite, up to round-off.
bool IsSemidefinite(const Matrix& M);

/// [Q N; Nᵀ R].
Matrix JoinWeights(const Matrix& Q, const Matrix& N, const Matrix& R);

/// The Riccati equation for positive semidefinite [Q N; Nᵀ R]. Its P is the least cost over all
/// stabilising gains, also where SolveRiccati has no answer because many gains attain that cost or
/// none quite does. K is stabilising. It fails only if (A, B) is not stabilisable.
RiccatiSolution SolveConvexRiccati(const Matrix& A, const Matrix& B, const Matrix& Q,
                                   const Matrix& R, const Matrix& N);

}  // namespace lqgame
