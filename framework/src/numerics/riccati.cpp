#include "numerics/riccati.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"
#include "numerics/units.h"

namespace lqgame {
namespace {

using numerics::kNoiseFloor;
using numerics::RiccatiEquation;
using numerics::Twofold;
using numerics::VerifiedRiccati;

/// A solution whose error bound is above this is worth the price of twofold precision.
constexpr double kGoodError = 1e-10;

/// An estimate ends with a step of this relative size, which leaves about its square to come.
constexpr double kLastRoughStep = 0.15;

/// Doubling in twofold precision takes seconds at this order.
constexpr Index kLargestTwofoldDoubling = 128;

void RequireSize(const char* name, const Matrix& M, Index rows, Index cols) {
  if (M.rows() != rows || M.cols() != cols) {
    throw InputError(fmt::format("{} of the Riccati equation is {}×{}, but must be {}×{}", name,
                                 M.rows(), M.cols(), rows, cols));
  }
}

RiccatiEquation Pose(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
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
  return equation;
}

/// Refines in working precision and, if that leaves doubt, in twofold precision.
VerifiedRiccati Refine(const RiccatiEquation& equation, Matrix P, double floor) {
  VerifiedRiccati plain = RefineAndVerify(equation, std::move(P), floor);
  if (!plain.solution || plain.error <= kGoodError) return plain;
  VerifiedRiccati precise = RefineAndVerify(equation, Twofold(plain.solution.P), floor);
  return precise.error < plain.error ? precise : plain;
}

/// Whether a mode rules out a solution, or would after a change of round-off size.
bool HasHopelessMode(const RiccatiEquation& equation) {
  const auto on_circle = [](const Mode& mode) { return std::abs(mode.eigenvalue) < 1 + 1e-12; };
  return !UnstabilizableModes(equation.A, equation.B).empty() ||
         (equation.N.isZero(0) &&
          std::ranges::any_of(UnstabilizableModes(equation.A.transpose(), equation.Q), on_circle));
}

/// The last resort: for poles too near to the unit circle for QZ to tell the side, and for
/// solutions whose eigenvalues span more digits than a double has.
VerifiedRiccati SolveInTwofoldPrecision(RiccatiEquation equation) {
  const Index n = equation.A.rows();
  const auto solve = [&] {
    std::optional<Twofold> P = SolveByTwofoldDoubling(equation, Matrix::Identity(n, n));
    return P ? RefineAndVerify(equation, std::move(*P), kNoiseFloor) : VerifiedRiccati{};
  };
  VerifiedRiccati exact = solve();
  if (exact.solution || !equation.N.isZero(0) || !IsDefinite(equation.R)) return exact;
  // Rounding may have left a semidefinite Q indefinite, which is enough to put such a pole on the
  // circle. A change in the last bits of the diagonal undoes that.
  equation.Q.diagonal() *= 1 + static_cast<double>(n) * numerics::kEpsilon;
  return solve();
}

/// QZ needs neither an invertible R nor a recursion that converges, and explains a failure.
VerifiedRiccati SolveBalanced(const RiccatiEquation& equation) {
  const numerics::QzOutcome qz = SolveByQz(equation);
  VerifiedRiccati best;
  if (qz.P.size() > 0 && !qz.conclusive) best = Refine(equation, qz.P, kNoiseFloor);
  if (!best.solution && !qz.objection.empty()) best.solution.failure = qz.objection;
  if (best.error <= kGoodError || qz.conclusive || equation.A.rows() > kLargestTwofoldDoubling ||
      !equation.A.allFinite() || !equation.B.allFinite() || !equation.Q.allFinite() ||
      HasHopelessMode(equation)) {
    return best;
  }
  VerifiedRiccati precise = SolveInTwofoldPrecision(equation);
  return precise.error < best.error ? precise : best;
}

}  // namespace

RiccatiSolution SolveRiccati(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
                             const Matrix& N) {
  const RiccatiEquation equation = Pose(A, B, Q, R, N);
  if (A.size() == 0) return RefineAndVerify(equation, Q, 0).solution;

  // Doubling and its checks work entry by entry, so they need no balancing.
  if (const std::optional<RiccatiEquation> shifted = ShiftSlowPoles(equation)) {
    VerifiedRiccati quick;
    if (auto P = SolveByDoubling(*shifted)) quick = Refine(equation, std::move(*P), 0);
    if (quick.error <= kGoodError) return std::move(quick.solution);
  }
  VerifiedRiccati first;
  if (auto P = SolveByDoubling(equation)) first = Refine(equation, std::move(*P), 0);
  if (first.error <= kGoodError) return std::move(first.solution);

  for (const Matrix* M : {&A, &B, &Q, &R, &N}) {
    if (!M->allFinite()) return {.failure = "a coefficient is NaN or infinite"};
  }
  const numerics::BalancedRiccati balanced(equation);
  VerifiedRiccati second = SolveBalanced(balanced.equation);
  if (first.error < second.error) return std::move(first.solution);
  return balanced.Restore(std::move(second.solution));
}

RiccatiSolution EstimateRiccati(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
                                const Matrix& N) {
  const RiccatiEquation equation = Pose(A, B, Q, R, N);
  if (A.size() == 0) return SolveRiccati(A, B, Q, R, N);
  const std::optional<RiccatiEquation> shifted = ShiftSlowPoles(equation);
  if (auto P = SolveByDoubling(shifted ? *shifted : equation, {}, kLastRoughStep)) {
    const Matrix BtP = Product(B.transpose(), *P);
    Matrix curvature = equation.R + Product(BtP, B);
    Symmetrize(curvature);
    Matrix K = Product(BtP, A, -1) - equation.N.transpose();
    if (SolveInPlace(curvature, K) && IsStable(A + Product(B, K))) {
      return {"", std::move(*P), std::move(K), std::move(curvature),
              std::numeric_limits<double>::infinity()};
    }
  }
  return SolveRiccati(A, B, Q, R, N);
}

}  // namespace lqgame
