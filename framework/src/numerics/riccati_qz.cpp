// Van Dooren's method: the optimality conditions for (x, P x, u) form the pencil
//
//   ⎡ A  0  B⎤       ⎡I   0  0⎤
//   ⎢−Q  I −N⎥ − λ · ⎢0   Aᵀ 0⎥,
//   ⎣ Nᵀ 0  R⎦       ⎣0  −Bᵀ 0⎦
//
// which inverts neither A nor R. Its eigenvalues inside the unit circle are the closed-loop poles.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "numerics/lapack.h"
#include "numerics/riccati.h"
#include "numerics/units.h"

namespace lqgame::numerics {
namespace {

/// Round-off moves a double eigenvalue by about √ε, so one this near may be on the unit circle.
constexpr double kNearCircle = 1e-7;

/// A pair of mirror images that round-off has moved is not left this near to the circle, unless it
/// is almost real.
constexpr double kOnCircle = 1e-11;
constexpr double kAlmostReal = 1e-5;

int IsInside(const double* real, const double* imaginary, const double* beta) {
  return std::hypot(*real, *imaginary) < std::abs(*beta);
}

/// The two matrices of the pencil side by side, 2n × 4n, once an orthogonal transformation has
/// removed the columns of u.
Matrix CompressedPencil(const RiccatiEquation& equation) {
  const auto& [A, B, Q, R, N] = equation;
  const int n = A.rows(), m = B.cols(), rows = 2 * n + m, cols = 4 * n;
  Matrix pencil = Matrix::Zero(rows, cols), inputs(rows, m);
  pencil.leftCols(n) << A, -Q, N.transpose();
  pencil.block(n, n, n, n).setIdentity();
  pencil.block(0, 2 * n, n, n).setIdentity();
  pencil.block(n, 3 * n, n, n) = A.transpose();
  if (m == 0) return pencil;
  pencil.block(2 * n, 3 * n, m, n) = -B.transpose();
  inputs << B, -N, R;

  const int size = WorkspaceSize(rows + cols);
  Vector reflectors(m), work(size);
  int info = 0;
  dgeqrf_(&rows, &m, inputs.data(), &rows, reflectors.data(), work.data(), &size, &info);
  dormqr_("L", "T", &rows, &cols, &m, inputs.data(), &rows, reflectors.data(), pencil.data(), &rows,
          work.data(), &size, &info, 1, 1);
  return pencil.bottomRows(2 * n);
}

/// What is wrong with the eigenvalues (real + i · imaginary) / beta, if anything.
QzOutcome JudgeSpectrum(const Vector& real, const Vector& imaginary, const Vector& beta) {
  const Index size = beta.size();
  Index inside = 0;
  QzOutcome outcome;
  for (Index i = 0; i < size && !outcome.conclusive; ++i) {
    const double top = std::hypot(real(i), imaginary(i)), bottom = std::abs(beta(i));
    if (std::max(top, bottom) <= static_cast<double>(size) * kEpsilon) {
      return {.objection =
                  "R + BᵀPB is singular: some input changes neither the cost nor its future"};
    }
    if (const double distance = std::abs(top / bottom - 1); distance <= kNearCircle) {
      outcome.objection =
          fmt::format("the pencil has an eigenvalue on the unit circle, at frequency {:.4g}",
                      std::abs(std::atan2(imaginary(i), real(i))));
      outcome.conclusive = distance <= kOnCircle && std::abs(imaginary(i)) > kAlmostReal * top;
    }
    inside += top < bottom;
  }
  if (outcome.objection.empty() && 2 * inside != size) {
    outcome.objection = fmt::format("the pencil has {} eigenvalues inside the unit circle, not {}",
                                    inside, size / 2);
  }
  return outcome;
}

}  // namespace

QzOutcome SolveByQz(const RiccatiEquation& equation) {
  const int n = equation.A.rows(), order = 2 * n, size = WorkspaceSize(order), one = 1;
  Matrix pencil = CompressedPencil(equation), Z(order, order);
  if (!pencil.allFinite()) return {.objection = "the coefficients overflow double precision"};
  Vector real(order), imaginary(order), beta(order), work(size);
  std::vector<int> flags(order);
  int inside = 0, info = 0;
  CheckInterrupt();
  dgges_("N", "V", "S", IsInside, &order, pencil.data(), &order, &pencil(0, order), &order, &inside,
         real.data(), imaginary.data(), beta.data(), nullptr, &one, Z.data(), &order, work.data(),
         &size, flags.data(), &info, 1, 1, 1);
  // Larger codes only say that the reordering was inexact, which the caller's checks will show.
  if (info != 0 && info <= order + 1) return {.objection = "the QZ iteration did not converge"};

  QzOutcome candidate = JudgeSpectrum(real, imaginary, beta);
  // The leading columns of Z span (I, P).
  Matrix P = Z.bottomLeftCorner(n, n).transpose();
  if (SolveInPlace(Z.topLeftCorner(n, n).transpose(), P)) {
    Symmetrize(P);
    candidate.P = std::move(P);
  } else if (candidate.objection.empty()) {
    candidate.objection = "no finite P is stabilising: the inputs cannot hold an unstable mode";
  }
  return candidate;
}

}  // namespace lqgame::numerics
