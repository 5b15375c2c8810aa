// Tests of symmetric matrices that allow for round-off.
#pragma once

#include "lqgame/equations.h"

namespace lqgame {

/// Whether a symmetric matrix is positive semidefinite, up to round-off. A diagonal entry that is
/// lost beside the largest entry counts as zero.
bool IsSemidefinite(const Matrix& M);

/// The same without that allowance, so that the units of no variable can hide a negative direction.
/// This is the test for a bound to rest on.
bool IsSurelySemidefinite(const Matrix& M);

/// [Q N; Nᵀ R].
Matrix JoinWeights(const Matrix& Q, const Matrix& N, const Matrix& R);

/// Whether |Xᵢⱼ − Yᵢⱼ| ≤ tolerance · √|sizeᵢ sizeⱼ| for all i and j. No allocation.
bool AreClose(const Matrix& X, const Matrix& Y, Operand sizes, double tolerance);

/// The same in the units of X's own diagonal.
bool AreClose(const Matrix& X, const Matrix& Y, double tolerance);

/// The sizes of the diagonal of a cost-to-go P, which a weight Q feeds. None is below what a
/// gain of round-off size would add to it.
Vector DiagonalSizes(const Matrix& P, const Matrix& Q);

/// A step of a recursion that changes it by no more than this share is round-off, and so will be
/// every later step with the same coefficients.
inline constexpr double kStepRoundOff = 2e-15;

}  // namespace lqgame
