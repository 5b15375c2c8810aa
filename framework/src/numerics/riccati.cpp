#include "numerics/riccati.h"

#include <fmt/core.h>

#include "lqgame/error.h"
#include "numerics/units.h"

namespace lqgame {
namespace {

using numerics::kNoiseFloor;
using numerics::RiccatiEquation;

void RequireSize(const char* name, const Matrix& M, Index rows, Index cols) {
  if (M.rows() != rows || M.cols() != cols) {
    throw InputError(fmt::format("{} of the Riccati equation is {}×{}, but must be {}×{}", name,
                                 M.rows(), M.cols(), rows, cols));
  }
}

/// QZ needs neither an invertible R nor a recursion that converges, and explains a failure.
/// Doubling from I then covers poles too near to the unit circle for QZ to tell the side.
RiccatiSolution SolveBalanced(const RiccatiEquation& equation) {
  RiccatiSolution verdict = SolveByQz(equation);
  if (verdict.P.size() > 0) {
    RiccatiSolution solution = RefineAndVerify(equation, verdict.P, kNoiseFloor);
    if (solution) return solution;
    if (verdict.failure.empty()) verdict.failure = solution.failure;
  }
  if (auto P = SolveByDoublingFromIdentity(equation)) {
    if (auto solution = RefineAndVerify(equation, std::move(*P), kNoiseFloor)) return solution;
  }
  return {.failure = verdict.failure};
}

}  // namespace

RiccatiSolution SolveRiccati(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
                             const Matrix& N) {
  const Index n = A.rows(), m = B.cols();
  RequireSize("A", A, n, n);
  RequireSize("B", B, n, m);
  RequireSize("Q", Q, n, n);
  RequireSize("R", R, m, m);
  if (N.size() > 0) RequireSize("N", N, n, m);

  RiccatiEquation equation{A, B, Q, R, N};
  if (N.size() == 0) equation.N.setZero(n, m);
  Symmetrize(equation.Q);
  Symmetrize(equation.R);
  if (n == 0) return RefineAndVerify(equation, Q, 0);

  // Doubling and its checks work entry by entry, so they need no balancing.
  if (auto P = SolveByDoubling(equation)) {
    if (auto solution = RefineAndVerify(equation, std::move(*P), 0)) return solution;
  }
  for (const Matrix* M : {&A, &B, &Q, &R, &N}) {
    if (!M->allFinite()) return {.failure = "a coefficient is NaN or infinite"};
  }
  const numerics::BalancedRiccati balanced(equation);
  return balanced.Restore(SolveBalanced(balanced.equation));
}

}  // namespace lqgame
