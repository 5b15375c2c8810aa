// The parts of SolveRiccati. Doubling and QZ only propose a solution; RefineAndVerify decides.
#pragma once

#include <optional>
#include <string>

#include "lqgame/equations.h"

namespace lqgame::numerics {

/// The coefficients, in the notation of SolveRiccati. N has the size of B.
struct RiccatiEquation {
  Matrix A, B, Q, R, N;
};

/// The equation in the variables diag(states) x and diag(inputs) u, whose coefficients are at
/// most about 1 and do not depend on the units in which x and u were given.
struct BalancedRiccati {
  explicit BalancedRiccati(const RiccatiEquation& original);

  /// Takes a solution of `equation` back to the original variables.
  RiccatiSolution Restore(RiccatiSolution solution) const;

  Vector states, inputs;
  RiccatiEquation equation;
};

/// The limit of the Riccati recursion from P = 0, by the structure-preserving doubling algorithm.
/// Empty if R is singular, or the recursion breaks down or has no limit.
std::optional<Matrix> SolveByDoubling(const RiccatiEquation& equation);

/// The same, for the recursion from P = I.
std::optional<Matrix> SolveByDoublingFromIdentity(const RiccatiEquation& equation);

/// Sets P from the stable deflating subspace of the extended pencil, if it can, and `failure` to
/// anything about the pencil that rules out a stabilising solution.
RiccatiSolution SolveByQz(const RiccatiEquation& equation);

/// Improves P by Newton's method and checks everything that SolveRiccati promises. `floor` is that
/// of RelativeResidual.
RiccatiSolution RefineAndVerify(const RiccatiEquation& equation, Matrix P, double floor);

}  // namespace lqgame::numerics
