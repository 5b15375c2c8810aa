// The poles of a quickly sampled plant crowd near 1, where doubling is slow. For any 0 < a < 1 and
// s² = 1 − a², the variables
//
//   y = (x − a x') / s   and   y' = (x' − a x) / s
//
// have yᵀP y − y'ᵀP y' = xᵀP x − x'ᵀP x'. So the same costs in terms of y have the same P, while
// each pole z moves to (z − a) / (1 − a z).
#include <algorithm>
#include <cmath>

#include "numerics/riccati.h"
#include "numerics/scratch.h"

namespace lqgame::numerics {
namespace {

/// The shift is the mean pole of A, within these limits. A smaller one saves less than it costs.
/// The largest saves up to four doublings, and adds six if the loop turns out to be deadbeat.
constexpr double kLeastShift = 0.7;
constexpr double kLargestShift = 0.9;

}  // namespace

std::optional<RiccatiEquation> ShiftSlowPoles(const RiccatiEquation& equation) {
  const auto& [A, B, Q, R, N] = equation;
  const Index n = A.rows(), m = B.cols();
  const double mean = A.trace() / static_cast<double>(n);
  if (!(mean >= kLeastShift && mean <= 1 / kLargestShift)) return {};
  const double a = std::min(mean, kLargestShift), s = std::sqrt(1 - a * a);

  // x = T (y, u), where T = (I − a A)⁻¹ [s I, a B].
  Scratch system(n, n), T(n, n + m), weighted(n, n + m);
  system = -a * A;
  system.diagonal().array() += 1;
  T.setZero();
  T.diagonal().setConstant(s);
  T.rightCols(m) = a * B;
  if (!SolveInPlace(system, T)) return {};
  const auto from_state = T.leftCols(n), from_input = T.rightCols(m);

  RiccatiEquation shifted{s / a * from_state, s / a * from_input, Matrix::Zero(n, n), R, N};
  shifted.A.diagonal().array() -= 1 / a;
  Multiply(Q, T, weighted);
  weighted.rightCols(m) += N;
  AddSymmetricProduct(from_state.transpose(), weighted.leftCols(n), shifted.Q);
  Multiply(from_state.transpose(), weighted.rightCols(m), shifted.N);
  weighted.rightCols(m) += N;
  MultiplyAdd(from_input.transpose(), weighted.rightCols(m), shifted.R);
  Symmetrize(shifted.R);
  return shifted;
}

}  // namespace lqgame::numerics
