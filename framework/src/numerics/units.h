// Natural units for the variables of a problem. Tests and factorisations that work in them give
// the same answer whatever units the user chose.
#pragma once

#include <limits>

#include "lqgame/linear_algebra.h"

namespace lqgame::numerics {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// Sets the vector `sizes` so that |Xᵢⱼ| ≲ sizesᵢ sizesⱼ, for symmetric X. They are √Xᵢᵢ if X is
/// semidefinite, and zero only for a zero row.
void VariableSizes(Operand X, Target sizes);

/// y += |M| x, for vectors x and y.
void AddAbsoluteProduct(Operand M, Operand x, Target y);

/// The largest |residualᵢⱼ| / √(termsᵢ termsⱼ), where no term counts as less than `floor` times the
/// largest. Infinite if anything is not finite.
double RelativeResidual(Operand residual, Operand terms, double floor);

/// Orthogonal transformations leave noise where a solution has a row of zeros, and no residual is
/// small relative to that. With this floor such rows are judged by the size of the others.
inline constexpr double kNoiseFloor = 1e-8;

/// |A|, divided so that the product of the entries around any cycle is at most 1.
Matrix Couplings(const Matrix& A);

/// The least v ≥ `seeds` with vᵢ ≥ couplingsᵢⱼ vⱼ: how much of the seeds reaches each variable.
Vector Spread(const Matrix& couplings, Vector seeds);

}  // namespace lqgame::numerics
