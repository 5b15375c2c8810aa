// Newton's method on the Riccati equation, and the checks that every solution must pass.
#include <fmt/format.h>

#include <cmath>
#include <type_traits>

#include "numerics/riccati.h"
#include "numerics/scratch.h"
#include "numerics/units.h"

namespace lqgame::numerics {
namespace {

constexpr int kMaxNewtonSteps = 40;

/// A loop that decays within 2^10 steps is clear of the circle if P has this error or less.
constexpr int kFastDecayDoublings = 10;
constexpr double kHarmlessError = 1e-10;

/// An entry of P that is below this share of its terms is not expected to have digits of its own.
constexpr double kCancelled = 1e-8;

/// What follows from a symmetric P.
struct Evaluation {
  Matrix K, curvature;
  Matrix loop;               ///< (A + B K)ᵀ.
  Matrix residual;           ///< The cost of one step of K followed by P, less P.
  Vector inverse_curvature;  ///< Its diagonal.
};

/// False if the curvature is singular. In this form of the residual, an error in K counts only to
/// second order.
bool Evaluate(const RiccatiEquation& equation, const Matrix& P, Evaluation& at) {
  const auto& [A, B, Q, R, N] = equation;
  const Index n = A.rows(), m = B.cols();
  Scratch BtP(m, n), solved(m, n + m), weighted(N);
  Multiply(B.transpose(), P, BtP);
  at.curvature = R;
  MultiplyAdd(BtP, B, at.curvature);
  Symmetrize(at.curvature);
  Copy(N.transpose(), solved.leftCols(n));
  MultiplyAdd(BtP, A, solved.leftCols(n));
  solved.rightCols(m).setIdentity();
  if (!SolveInPlace(at.curvature, solved)) return false;
  at.K = -solved.leftCols(n);
  at.inverse_curvature = solved.rightCols(m).diagonal();

  at.loop = A.transpose();
  MultiplyAdd(at.K.transpose(), B.transpose(), at.loop);
  MultiplyAdd(at.K.transpose(), R, weighted, 0.5);
  at.residual = Q - P;
  MultiplyAdd(weighted, at.K, at.residual, 2);
  Symmetrize(at.residual);
  AddCongruence(at.loop, P, at.residual);
  return true;
}

bool Evaluate(const RiccatiEquation& equation, const Twofold& P, Evaluation& at) {
  const Twofold A = equation.A, B = equation.B, R = equation.R, N = equation.N;
  const Twofold BtP = B.transpose() * P, curvature = SymmetricPart(R + BtP * B);
  const Twofold K = -LeftDivide(curvature, BtP * A + N.transpose()), loop = A + B * K;
  const Twofold cost = (K.transpose() * R + N + N) * K + loop.transpose() * (P * loop);
  const Matrix identity = Matrix::Identity(R.high.rows(), R.high.rows());
  at = {K.high, curvature.high, loop.high.transpose(), SymmetricPart(cost + equation.Q - P).high,
        LeftDivide(curvature, identity).high.diagonal()};
  return at.K.allFinite();
}

Matrix& Rounded(Matrix& P) { return P; }
Matrix& Rounded(Twofold& P) { return P.high; }

/// Newton's method on a P that is a Matrix or a Twofold. The steps are always found in working
/// precision, since they need only a few correct digits.
template <typename Unknown>
class Newton {
 public:
  Newton(const RiccatiEquation& equation, Unknown P, double floor)
      : equation_(equation), P_(std::move(P)), floor_(floor) {}

  VerifiedRiccati Run();

 private:
  static constexpr bool kTwofold = std::is_same_v<Unknown, Twofold>;
  static constexpr double kRoundOff = kTwofold ? kEpsilon * kEpsilon : kEpsilon;
  static constexpr double kGoodResidual = (kTwofold ? 1e3 : 2) * kRoundOff;
  static constexpr double kAcceptedResidual = kTwofold ? 1e-22 : 1e-11;

  /// Recomputes everything from P. False if the curvature is singular.
  bool Update();

  /// The bound on the relative error, if the loop is stable for every P that the residual and
  /// round-off leave possible. Near an equation whose pencil has eigenvalues on the unit circle
  /// there are stabilising matrices with tiny residuals; this is what tells them from solutions.
  std::optional<double> ErrorIfSafelyStable();

  /// A positive diagonal matrix above ± the true residual.
  Matrix Doubt() const;

  VerifiedRiccati NotStabilising() const;

  const RiccatiEquation& equation_;
  Unknown P_;
  double floor_;
  Evaluation at_;
  Vector sizes_;             ///< Of the entries of P, squared.
  Vector terms_;             ///< The size of the terms of the residual, for each state.
  double cancellation_ = 0;  ///< The terms of the curvature, over what is left of them.
};

template <typename Unknown>
bool Newton<Unknown>::Update() {
  if (!Evaluate(equation_, P_, at_)) return false;
  const auto& [A, B, Q, R, N] = equation_;
  Scratch input_sizes(B.cols(), 1), moved(A.rows(), 1);
  sizes_.resize(A.rows());
  VariableSizes(Rounded(P_), sizes_);
  VariableSizes(R, input_sizes);
  AddAbsoluteProduct(B.transpose(), sizes_, input_sizes);
  moved.setZero();
  AddAbsoluteProduct(A.transpose(), sizes_, moved);
  AddAbsoluteProduct(at_.K.transpose(), input_sizes, moved);
  sizes_ = sizes_.cwiseAbs2();
  terms_ = sizes_ + moved.cwiseAbs2() + Q.diagonal().cwiseAbs();

  // The curvature is singular too if it is no more than the round-off of its terms. Where R is
  // singular, the round-off in the other coefficients counts, whatever the precision here.
  cancellation_ = at_.inverse_curvature.cwiseAbs().dot(input_sizes.col(0).cwiseAbs2());
  if (cancellation_ * kEpsilon < 1) return true;
  Matrix none(R.rows(), 0);
  const double of_R = at_.inverse_curvature.cwiseAbs().dot(R.diagonal().cwiseAbs());
  return cancellation_ * kRoundOff < 1e-3 && of_R * kEpsilon < 1e-3 && SolveInPlace(R, none);
}

template <typename Unknown>
Matrix Newton<Unknown>::Doubt() const {
  // By Gershgorin's theorem, diag(w ∘ |residual| w⁻¹) bounds ±residual for any positive w.
  const double least = floor_ * floor_ * terms_.maxCoeff() + 1e-250;
  Scratch w(terms_), inverse(terms_.size(), 1), bound(terms_.size(), 1);
  w = w.cwiseMax(least).cwiseSqrt();
  inverse = w.cwiseInverse();
  bound = kRoundOff * w;
  AddAbsoluteProduct(at_.residual, inverse, bound);
  // The rounding of a negative weight can by itself decide whether there is a solution.
  const auto negative = (-equation_.Q.diagonal()).cwiseMax(0);
  return (w.col(0).cwiseProduct(bound.col(0)) + (kTwofold ? 2 * kEpsilon : 0) * negative)
      .asDiagonal();
}

template <typename Unknown>
std::optional<double> Newton<Unknown>::ErrorIfSafelyStable() {
  if (terms_.size() == 0) return 0;
  sizes_ += kCancelled * terms_;
  sizes_.array() += 1e-200;
  const auto relative = [&](const Matrix& error) {
    return std::max(RelativeResidual(error, sizes_, floor_), cancellation_ * kRoundOff);
  };
  // With a definite right-hand side, a series that converges proves the loop stable.
  Matrix sum = Doubt();
  if (SumLyapunovSeries(at_.loop, sum, 0.25, kFastDecayDoublings)) {
    if (const double error = relative(sum); error <= kHarmlessError && !kTwofold) return error;
  }
  const std::optional<Matrix> error = SolveLyapunov(at_.loop, Doubt());
  if (!error) return {};
  for (const double reach : {-2.0, 2.0}) {
    Evaluation neighbour;
    const Unknown P = P_ + Matrix(reach * *error);
    if (!Evaluate(equation_, P, neighbour) || !IsStable(neighbour.loop)) return {};
  }
  return relative(*error);
}

template <typename Unknown>
VerifiedRiccati Newton<Unknown>::NotStabilising() const {
  const double radius = SpectralRadius(at_.loop);
  return {{.failure = fmt::format("the closed loop {}: its spectral radius is {:.12g}",
                                  radius < 1 ? "is stable only within round-off" : "is not stable",
                                  radius)}};
}

template <typename Unknown>
VerifiedRiccati Newton<Unknown>::Run() {
  double previous = std::numeric_limits<double>::infinity(), reported = 0;
  for (int count = 0;; ++count) {
    if (!Update()) return {{.failure = "R + BᵀPB is singular"}};
    // Progress is judged without the floor, so that small entries of P get their digits too.
    const double residual = RelativeResidual(at_.residual, terms_, 0);
    reported = floor_ > 0 ? RelativeResidual(at_.residual, terms_, floor_) : residual;
    const bool last = count == kMaxNewtonSteps, stalled = count > 0 && !(residual < previous / 2);
    if (reported <= kAcceptedResidual && (residual <= kGoodResidual || stalled || last)) break;
    if (last) {
      return {{.failure = fmt::format("the relative residual stays at {:.2g}, above {:.2g}",
                                      reported, kAcceptedResidual)}};
    }
    const std::optional<Matrix> step = SolveLyapunov(at_.loop, at_.residual);
    if (!step) return NotStabilising();
    P_ = P_ + *step;
    previous = residual;
  }
  const std::optional<double> error = ErrorIfSafelyStable();
  if (!error) return NotStabilising();
  return {{"", std::move(Rounded(P_)), std::move(at_.K), std::move(at_.curvature), reported},
          *error};
}

}  // namespace

VerifiedRiccati RefineAndVerify(const RiccatiEquation& equation, Matrix P, double floor) {
  return Newton(equation, std::move(P), floor).Run();
}

VerifiedRiccati RefineAndVerify(const RiccatiEquation& equation, Twofold P, double floor) {
  return Newton(equation, std::move(P), floor).Run();
}

}  // namespace lqgame::numerics
