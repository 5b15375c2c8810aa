// The parts of SolveRiccati. Doubling and QZ only propose a solution; RefineAndVerify decides.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "lqgame/equations.h"
#include "numerics/twofold.h"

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

/// An equation with the same stabilising P, which doubling reaches sooner. Empty unless the poles
/// of A are near 1.
std::optional<RiccatiEquation> ShiftSlowPoles(const RiccatiEquation& equation);

/// Doubling converges quadratically, so a relative step of this size leaves only round-off.
inline constexpr double kLastDoublingStep = 1e-9;

/// The limit of the Riccati recursion from P = 0, by the structure-preserving doubling algorithm.
/// Empty if R is singular, or the recursion breaks down or has no limit. `observer` is shown P
/// after 1, 2, 4, … steps of the recursion, and returns false to give up.
std::optional<Matrix> SolveByDoubling(const RiccatiEquation& equation,
                                      const std::function<bool(const Matrix&)>& observer = {},
                                      double last_step = kLastDoublingStep);

/// The same in twofold precision, for the recursion from `start`. R may be singular.
std::optional<Twofold> SolveByTwofoldDoubling(const RiccatiEquation& equation, const Matrix& start);

struct QzOutcome {
  /// From the stable deflating subspace of the extended pencil. Empty if that gives none.
  Matrix P;
  /// Anything about the pencil that speaks against a stabilising solution.
  std::string objection;
  /// Whether round-off cannot be the cause of the objection.
  bool conclusive = false;
};
QzOutcome SolveByQz(const RiccatiEquation& equation);

struct VerifiedRiccati {
  RiccatiSolution solution;
  /// A first-order bound on the relative error of P and K, in the units of each variable.
  double error = std::numeric_limits<double>::infinity();
};

/// Improves P by Newton's method and checks everything that SolveRiccati promises, with residuals
/// in the precision of P. `floor` is that of RelativeResidual.
VerifiedRiccati RefineAndVerify(const RiccatiEquation& equation, Matrix P, double floor);
VerifiedRiccati RefineAndVerify(const RiccatiEquation& equation, Twofold P, double floor);

}  // namespace lqgame::numerics
