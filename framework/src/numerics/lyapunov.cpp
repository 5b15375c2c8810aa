// X = A X Aᵀ + Q by repeated squaring (Smith's method), and by Schur form where that falls short.
#include "numerics/lyapunov.h"

#include <algorithm>
#include <cmath>

#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "numerics/decompositions.h"
#include "numerics/kernels.h"
#include "numerics/schur_lyapunov.h"
#include "numerics/scratch.h"
#include "numerics/stability.h"
#include "numerics/units.h"

namespace lqgame {
namespace {

using numerics::At;
using numerics::kEpsilon;
using numerics::Scratch;

/// Each squaring doubles the error of the last. After this many, eigenvalues are the safer guide.
constexpr int kTrustedDoublings = 20;

/// Squaring is not trusted either once its sums cancel by this factor, as they do when A is far
/// from normal and not triangular. The residual would not show the damage.
constexpr double kTrustedCancellation = 1e5;

/// Refinement stops at these residuals. Where the Schur form is needed, refining a residual that is
/// only noise would magnify that noise.
constexpr double kGoodForSquaring = 2 * kEpsilon;
constexpr double kGoodForSchur = 64 * kEpsilon;
constexpr double kAcceptedResidual = 1e-13;
constexpr int kMaxRefinements = 4;

/// A correction is summed to no finer a share than this, so a guess must be as good to be worth it.
constexpr double kFinestCorrection = 1e-8;

/// From this order a product costs far more than a closer look at whether it is needed.
constexpr Index kLeastLargeOrder = 24;

/// Up to this order a direct solve of all n² unknowns would be accurate to the last bit or so. One
/// correction from a residual in extended precision matches that, and costs little.
constexpr Index kLargestPolished = 8;

/// A, A², A⁴, …
class Powers {
 public:
  explicit Powers(const Operand& A) : even_(A), odd_(A.rows, A.rows) {}

  const Scratch& current() const { return doublings_ % 2 == 0 ? even_ : odd_; }
  int doublings() const { return doublings_; }
  /// Then the general product takes about as long to choose a kernel as to run it.
  bool is_small() const { return even_.rows() < kLeastLargeOrder; }

  void Square() {
    const Scratch& M = current();
    if (is_small()) {
      MultiplySmall(M.data(), M.data(), false, spare(), false);
    } else {
      Multiply(M, M, spare());
    }
    ++doublings_;
  }

  /// X += M X Mᵀ for the current power M. A small X is left symmetric only to round-off.
  void AddCongruenceTo(const Target& X) {
    const Scratch& M = current();
    // AddCongruence has done with its second argument before it writes to its third.
    if (!is_small() || X.col_stride != X.rows) return AddCongruence(M, numerics::View(X), X);
    MultiplySmall(M.data(), X.data, false, spare(), false);
    MultiplySmall(spare().data(), M.data(), true, X, true);
  }

  /// Squares until the norm proves A stable.
  bool Vanish(int max_doublings) {
    for (;; Square()) {
      if (current().squaredNorm() < 0.5) return true;
      if (doublings_ >= max_doublings || !SquaresAccurately()) return false;
    }
  }

  /// Judges by the trace of |M| |M|, which does not depend on units and is at most ‖M‖².
  bool SquaresAccurately() const {
    const Scratch& M = current();
    return M.squaredNorm() <= kTrustedCancellation ||
           M.cwiseProduct(M.transpose()).cwiseAbs().sum() <= kTrustedCancellation;
  }

 private:
  Scratch& spare() { return doublings_ % 2 == 0 ? odd_ : even_; }

  static void MultiplySmall(const double* A, const double* B, bool transposed, const Target& C,
                            bool accumulate) {
    const Index n = C.rows;
    numerics::NativeKernels().multiply(
        {n, n, n, A, n, B, transposed ? n : 1, transposed ? 1 : n, C.data, n, 1, accumulate});
  }

  Scratch even_, odd_;
  int doublings_ = 0;
};

/// The terms left out of the sum X are, to first order, M X Mᵀ for the current power M.
enum class Tail { kNegligible, kNegligibleOnceDoubled, kLarge };

/// With |Xᵢⱼ| ≤ sᵢ sⱼ they are at most (|M| s)ᵢ (|M| s)ⱼ.
Tail JudgeTailByEntries(const Scratch& M, const Scratch& sizes, double tolerance) {
  Scratch tail(M.rows(), 1);
  tail.setZero();
  numerics::AddAbsoluteProduct(M, sizes, tail);
  const bool negligible = (tail.array() <= std::sqrt(tolerance) * sizes.array()).all();
  return negligible ? Tail::kNegligible : Tail::kLarge;
}

/// In the units s they are at most ‖X‖ times the squared norm of a row of M, which for a dense M is
/// far less. A doubling multiplies that bound by no more than ‖M‖² (1 + ‖M‖²).
Tail JudgeTailByNorms(const Scratch& M, const Target& X, const Scratch& sizes, double tolerance) {
  Scratch weights(M.rows(), 1), rows(M.rows(), 1);
  weights = sizes.cwiseInverse();
  rows.setZero();
  for (Index j = 0; j < M.cols(); ++j) rows += (sizes(j) * M.col(j)).cwiseAbs2();
  rows = rows.cwiseProduct(weights.cwiseAbs2());
  const double contraction = rows.sum();
  if (!(contraction < 0.5)) return Tail::kLarge;
  double square = 0;
  for (Index j = 0; j < M.cols(); ++j) {
    square += (weights(j) * numerics::View(X).col(j).cwiseProduct(weights.col(0))).squaredNorm();
  }
  const double tail = std::sqrt(square) * rows.maxCoeff();
  if (tail <= tolerance) return Tail::kNegligible;
  return tail * contraction * (1 + contraction) <= tolerance ? Tail::kNegligibleOnceDoubled
                                                             : Tail::kLarge;
}

Tail JudgeTail(const Scratch& M, const Target& X, double tolerance) {
  constexpr double kLeastSize = 1e-150;  // Its inverse square is finite.
  const Index n = X.rows;
  const bool by_norms = n >= kLeastLargeOrder;
  // The diagonal alone rules out most powers.
  const double largest = by_norms ? std::sqrt(tolerance) : tolerance;
  for (Index i = 0; i < n; ++i) {
    if (!(M(i, i) * M(i, i) <= largest) && At(X, i, i) != 0) return Tail::kLarge;
  }
  Scratch sizes(n, 1);
  numerics::VariableSizes(numerics::View(X), sizes);
  return by_norms && sizes.minCoeff() > kLeastSize ? JudgeTailByNorms(M, X, sizes, tolerance)
                                                   : JudgeTailByEntries(M, sizes, tolerance);
}

/// Doubles the number of terms in the sum X until the rest is negligible, and returns how often.
/// Empty if `may_double` stops it first.
template <typename MayDouble>
std::optional<int> Sum(Powers& powers, const Target& X, double tolerance, MayDouble may_double) {
  std::optional<int> doublings;
  for (;; powers.Square()) {
    const Tail tail = JudgeTail(powers.current(), X, tolerance);
    if (tail == Tail::kNegligible) doublings = powers.doublings();
    if (doublings || !may_double()) break;
    powers.AddCongruenceTo(X);
    if (tail == Tail::kLarge) continue;
    doublings = powers.doublings() + 1;
    break;
  }
  if (powers.is_small()) Symmetrize(X);
  return doublings;
}

/// Sets `residual` to Q + A X Aᵀ − X, and returns its size relative to those terms.
double Residual(const Matrix& A, const Matrix& Q, const Matrix& X, double floor,
                Scratch& residual) {
  residual = Q - X;
  AddCongruence(A, X, residual);
  Scratch sizes(A.rows(), 1), terms(A.rows(), 1);
  numerics::VariableSizes(X, sizes);
  terms.setZero();
  numerics::AddAbsoluteProduct(A, sizes, terms);
  terms = terms.cwiseAbs2() + sizes.cwiseAbs2();
  return numerics::RelativeResidual(residual, terms, floor);
}

/// The same in long double, for orders up to kLargestPolished.
void ExtendedResidual(const Matrix& A, const Matrix& Q, const Matrix& X, Scratch& residual) {
  const Index n = A.rows();
  for (Index i = 0; i < n; ++i) {
    long double AX[kLargestPolished] = {};
    for (Index j = 0; j < n; ++j) {
      for (Index k = 0; k < n; ++k) AX[j] += static_cast<long double>(A(i, k)) * X(k, j);
    }
    for (Index j = 0; j <= i; ++j) {
      long double sum = (static_cast<long double>(Q(i, j)) + Q(j, i)) / 2 - X(i, j);
      for (Index k = 0; k < n; ++k) sum += AX[k] * A(j, k);
      residual(i, j) = residual(j, i) = static_cast<double>(sum);
    }
  }
}

/// Iterative refinement of X, where `solve` replaces a right-hand side of the given relative size
/// by a rough solution. Returns the last relative residual.
template <typename Solve>
double Refine(const Matrix& A, const Matrix& Q, double good, Solve solve, Matrix& X) {
  Scratch residual(A.rows(), A.rows());
  double previous = std::numeric_limits<double>::infinity();
  for (int step = 0;; ++step) {
    const double size = Residual(A, Q, X, 0, residual);
    if (size <= good || !(size < previous / 2) || step == kMaxRefinements) return size;
    if (!solve(residual, size)) return size;
    X += residual;
    previous = size;
  }
}

/// For a stable A. Gives up on a residual above `largest`, and returns whether X is a solution.
bool RefineBySquaring(const Matrix& A, const Matrix& Q, double largest, Matrix& X) {
  // The round-off in the residual itself grows with the length of its sums.
  const double good = kGoodForSquaring * std::max(1.0, std::sqrt(A.rows()) / 4);
  const auto solve = [&](Scratch& right, double size) {
    const double tolerance = std::max(kFinestCorrection, good / size / 100);
    return size <= largest && SumLyapunovSeries(A, right, tolerance, kTrustedDoublings + 1);
  };
  return Refine(A, Q, good, solve, X) <= kAcceptedResidual;
}

std::optional<Matrix> SolveBySquaring(const Matrix& A, const Matrix& Q) {
  Matrix X = Q;
  Symmetrize(X);
  Powers powers(A);
  const auto is_trusted = [&] {
    return powers.doublings() < kTrustedDoublings && powers.SquaresAccurately();
  };
  if (!Sum(powers, X, kEpsilon, is_trusted) || !powers.Vanish(kTrustedDoublings)) return {};
  if (A.rows() <= kLargestPolished) {
    Scratch correction(A.rows(), A.rows());
    ExtendedResidual(A, Q, X, correction);
    if (SumLyapunovSeries(A, correction, 1e-2, kTrustedDoublings + 1)) X += correction;
  }
  if (!RefineBySquaring(A, Q, std::numeric_limits<double>::infinity(), X)) return {};
  return X;
}

std::optional<Matrix> SolveBySchurForm(Matrix A, const Matrix& Q) {
  if (!A.allFinite() || !Q.allFinite()) return {};
  const int n = A.rows();
  const Vector units = numerics::BalanceOffDiagonal(A);
  const numerics::SchurLyapunov schur(A);
  if (!schur.stable()) return {};
  const Matrix scale = Product(units, units.transpose());
  const Matrix balanced_Q = Q.cwiseQuotient(scale);
  const auto solve = [&](Scratch& right, double /*size*/) {
    right = schur.Solve(right);
    return true;
  };
  Matrix X = schur.Solve(balanced_Q);
  Refine(A, balanced_Q, kGoodForSchur, solve, X);
  Scratch residual(n, n);
  if (Residual(A, balanced_Q, X, numerics::kNoiseFloor, residual) > kAcceptedResidual) return {};
  return X.cwiseProduct(scale);
}

}  // namespace

bool IsStable(const Matrix& A) {
  if (A.rows() != A.cols()) throw InputError("only a square matrix can be stable");
  return Powers(A).Vanish(kTrustedDoublings) || SpectralRadius(A) < 1 - numerics::kStabilityMargin;
}

std::optional<int> SumLyapunovSeries(Operand A, Target X, double tolerance, int max_doublings) {
  if (A.rows != A.cols || X.rows != A.rows || X.cols != A.rows) {
    throw InputError("a Lyapunov equation needs two square matrices of one size");
  }
  Powers powers(A);
  const std::optional<int> doublings = Sum(powers, X, tolerance, [&] {
    return powers.doublings() < max_doublings && std::isfinite(At(X, 0, 0));
  });
  return std::isfinite(numerics::View(X).sum()) ? doublings : std::nullopt;
}

std::optional<Matrix> SolveLyapunov(const Matrix& A, const Matrix& Q) {
  if (A.rows() != A.cols() || Q.rows() != A.rows() || Q.cols() != A.rows()) {
    throw InputError("a Lyapunov equation needs two square matrices of one size");
  }
  if (auto X = SolveBySquaring(A, Q)) return X;
  return SolveBySchurForm(A, Q);
}

std::optional<Matrix> numerics::SolveLyapunovFrom(const Matrix& A, const Matrix& Q, Matrix guess) {
  if (guess.rows() == A.rows() && guess.cols() == A.rows() && Powers(A).Vanish(kTrustedDoublings)) {
    Symmetrize(guess);
    if (RefineBySquaring(A, Q, kFinestCorrection, guess)) return guess;
  }
  return SolveLyapunov(A, Q);
}

}  // namespace lqgame
