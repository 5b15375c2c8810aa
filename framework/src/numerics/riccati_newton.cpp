// Newton's method on the Riccati equation, and the checks that every solution must pass.
#include <fmt/core.h>

#include <cmath>

#include "numerics/riccati.h"
#include "numerics/scratch.h"
#include "numerics/stability.h"
#include "numerics/units.h"

namespace lqgame::numerics {
namespace {

constexpr double kGoodResidual = 2 * kEpsilon;
constexpr double kAcceptedResidual = 1e-11;
constexpr int kMaxNewtonSteps = 40;

/// With a residual of round-off size, a loop that decays within 2^10 steps is clear of the circle.
constexpr int kFastDecayDoublings = 10;
constexpr double kRoundOffResidual = 1e-14;

/// A symmetric P, and what follows from it.
class Iterate {
 public:
  Iterate(const RiccatiEquation& equation, Matrix P) : equation_(equation) {
    solution_.P = std::move(P);
  }

  /// Recomputes everything from P. False if the curvature is singular.
  bool Update();

  /// Takes the Newton step. False if the loop is not stable.
  bool Step();

  /// Whether the loop is stable and, if it is barely so, stays stable for every P that the residual
  /// and round-off leave possible. Near an equation whose pencil has eigenvalues on the unit circle
  /// there are stabilising matrices with tiny residuals; this is what tells them from solutions.
  bool IsSafelyStable(double floor) const;

  double Residual(double floor) const { return RelativeResidual(residual_, terms_, floor); }
  double SpectralRadius() const { return lqgame::SpectralRadius(loop_); }
  RiccatiSolution& solution() { return solution_; }

 private:
  bool UpdateGain(const Scratch& input_sizes);

  const RiccatiEquation& equation_;
  RiccatiSolution solution_{.failure = ""};
  Matrix loop_;      ///< (A + B K)ᵀ.
  Matrix residual_;  ///< The cost of one step of K followed by P, less P.
  Vector terms_;     ///< The size of the terms of the residual, for each state.
};

bool Iterate::UpdateGain(const Scratch& input_sizes) {
  const auto& [A, B, Q, R, N] = equation_;
  const Index n = A.rows(), m = B.cols();
  Scratch BtP(m, n), solved(m, n + m), cancellation(m, 1);
  Multiply(B.transpose(), solution_.P, BtP);
  solution_.curvature = R;
  MultiplyAdd(BtP, B, solution_.curvature);
  Symmetrize(solution_.curvature);
  Copy(N.transpose(), solved.leftCols(n));
  MultiplyAdd(BtP, A, solved.leftCols(n));
  solved.rightCols(m).setIdentity();
  if (!SolveInPlace(solution_.curvature, solved)) return false;
  solution_.K = -solved.leftCols(n);

  // The curvature is singular too if it is no more than the round-off of its terms.
  cancellation = solved.rightCols(m).diagonal().cwiseProduct(input_sizes.col(0).cwiseAbs2());
  return (cancellation.array().abs() * kEpsilon < 1).all();
}

bool Iterate::Update() {
  const auto& [A, B, Q, R, N] = equation_;
  const Matrix &P = solution_.P, &K = solution_.K;
  const Index n = A.rows(), m = B.cols();
  Scratch sizes(n, 1), input_sizes(m, 1);
  VariableSizes(P, sizes);
  VariableSizes(R, input_sizes);
  AddAbsoluteProduct(B.transpose(), sizes, input_sizes);
  if (!UpdateGain(input_sizes)) return false;

  // In this form an error in K changes the residual only to second order.
  loop_ = A.transpose();
  MultiplyAdd(K.transpose(), B.transpose(), loop_);
  Scratch weighted(N);
  MultiplyAdd(K.transpose(), R, weighted, 0.5);
  residual_ = Q - P;
  MultiplyAdd(weighted, K, residual_, 2);
  Symmetrize(residual_);
  AddCongruence(loop_, P, residual_);

  Scratch moved(n, 1);
  moved.setZero();
  AddAbsoluteProduct(A.transpose(), sizes, moved);
  AddAbsoluteProduct(K.transpose(), input_sizes, moved);
  terms_ = sizes.cwiseAbs2() + moved.cwiseAbs2() + Q.diagonal().cwiseAbs();
  return true;
}

bool Iterate::Step() {
  const std::optional<Matrix> step = SolveLyapunov(loop_, residual_);
  if (step) solution_.P += *step;
  return step.has_value();
}

bool Iterate::IsSafelyStable(double floor) const {
  if (Residual(0) <= kRoundOffResidual && PowersVanish(loop_, kFastDecayDoublings)) return true;
  // By Gershgorin's theorem, diag(w ∘ |residual| w⁻¹) bounds ±residual for any positive w.
  const double least = floor * floor * terms_.maxCoeff() + std::numeric_limits<double>::min();
  const Vector w = terms_.cwiseMax(least).cwiseSqrt();
  Vector bound = kEpsilon * w;
  AddAbsoluteProduct(residual_, Vector(w.cwiseInverse()), bound);
  const Matrix doubt = (2 * w.cwiseProduct(bound)).asDiagonal();
  const std::optional<Matrix> error = SolveLyapunov(loop_, doubt);
  if (!error) return false;
  for (const double sign : {-1.0, 1.0}) {
    Iterate neighbour(equation_, solution_.P + sign * *error);
    if (!neighbour.Update() || !IsStable(neighbour.loop_)) return false;
  }
  return true;
}

RiccatiSolution NotStabilising(const Iterate& iterate) {
  const double radius = iterate.SpectralRadius();
  return {.failure = fmt::format("the closed loop {}: its spectral radius is {:.12g}",
                                 radius < 1 ? "is stable only within round-off" : "is not stable",
                                 radius)};
}

}  // namespace

RiccatiSolution RefineAndVerify(const RiccatiEquation& equation, Matrix P, double floor) {
  Iterate iterate(equation, std::move(P));
  double previous = std::numeric_limits<double>::infinity();
  for (int step = 0;; ++step) {
    if (!iterate.Update()) return {.failure = "R + BᵀPB is singular"};
    // Progress is judged without the floor, so that small entries of P get their digits too.
    const double residual = iterate.Residual(0);
    iterate.solution().residual = floor > 0 ? iterate.Residual(floor) : residual;
    const bool accepted = iterate.solution().residual <= kAcceptedResidual;
    const bool stalled = step > 0 && !(residual < previous / 2);
    if (accepted && (residual <= kGoodResidual || stalled || step == kMaxNewtonSteps)) break;
    if (step == kMaxNewtonSteps) {
      return {.failure = fmt::format("the relative residual stays at {:.2g}, above {:.2g}",
                                     iterate.solution().residual, kAcceptedResidual)};
    }
    if (!iterate.Step()) return NotStabilising(iterate);
    previous = residual;
  }
  if (!iterate.IsSafelyStable(floor)) return NotStabilising(iterate);
  return std::move(iterate.solution());
}

}  // namespace lqgame::numerics
