// With P the stabilising solution, any strategy costs over T steps what the best stable loop does,
// plus squares, less E s_Tᵀ P s_T. So growth can pay only where P is positive. It does not if
// the Riccati recursion from a final weight of zero reaches P (Willems, IEEE TAC 1971). If that
// recursion breaks down it pays on a horizon that ends, and perhaps for ever.
#include "analysis/growth.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "analysis/moments.h"
#include "analysis/riccati_step.h"
#include "analysis/semidefinite.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// A ratio or a modulus this near to 1 may be 1 but for round-off, or for a split double root.
constexpr double kBorderline = 1e-6;

/// Enough for a Gramian with a pole at the margin of stability.
constexpr int kGramianDoublings = 50;

/// Eight steps bring a weight to every state of most models, by far more than round-off.
constexpr int kSpreadDoublings = 3;
constexpr double kClearlySeen = 1e-10;

/// A convex recursion that has come this far towards P goes the rest of the way, being concave.
constexpr double kFoothold = 1e-3;

Matrix WeightOrZero(const Matrix& weight, Index n) {
  return weight.size() > 0 ? weight : Matrix::Zero(n, n);
}

// The recursion from P − Δ is P − Āᵀᵗ Δ (I − Gₜ Δ)⁻¹ Āᵗ, where Ā is the best loop and Gₜ its
// Gramian of B (R + BᵀPB)⁻¹ Bᵀ over t steps. Gₜ only grows, so the largest eigenvalue of G Δ
// decides.
Growth JudgeByGramian(const Model& model, double discount, const RiccatiSolution& best,
                      const Matrix& shortfall) {
  Matrix effort = model.B.transpose();
  SolveSemidefiniteInPlace(best.curvature, effort);
  Matrix gramian = Product(model.B, effort, discount);
  Symmetrize(gramian);
  Matrix closed = model.A;
  MultiplyAdd(model.B, best.K, closed);
  closed *= std::sqrt(discount);
  if (!SumLyapunovSeries(closed, gramian, kBorderline / 100, kGramianDoublings)) {
    return Growth::kPossible;
  }
  Matrix margin = Matrix::Identity(closed.rows(), closed.rows()) * (1 - kBorderline);
  AddCongruence(SquareRootFactor(gramian).transpose(), shortfall, margin, -1);
  if (IsDefinite(margin)) return Growth::kFutile;
  margin.diagonal().array() += 2 * kBorderline;
  return IsDefinite(margin) || !margin.allFinite() ? Growth::kPossible : Growth::kAtTheEnd;
}

// The dynamics and the weight on the state that are left once the square in u is completed.
struct Uncrossed {
  Uncrossed(const Model& model, double discount, const Matrix& final_weight)
      : A(model.A), Q(model.costs.front().Q) {
    const Cost& cost = model.costs.front();
    if (!cost.N.isZero(0)) {
      Matrix gain = cost.N.transpose();
      SolveSemidefiniteInPlace(cost.R, gain);
      MultiplyAdd(model.B, gain, A, -1);
      MultiplyAdd(cost.N, gain, Q, -1);
      Symmetrize(Q);
      Q = (Q.array().abs() > kClearlySeen * cost.Q.array().abs()).select(Q, 0);
    }
    if (final_weight.size() > 0) Q += final_weight;
    A *= std::sqrt(discount);
  }

  // For a convex cost.
  bool SeesEveryState() const {
    Matrix seen = Q;
    SumLyapunovSeries(A.transpose(), seen, 0, kSpreadDoublings);
    seen.diagonal() *= 1 - kClearlySeen;
    return IsDefinite(seen);
  }

  bool MissesGrowingMode() const {
    return !UnstabilizableModes(A.transpose() / (1 + kBorderline), Q).empty();
  }

  Matrix A, Q;
};

Growth JudgeByRecursion(const Model& model, double discount, const Matrix& P, Matrix final_weight,
                        bool convex) {
  const Vector sizes = DiagonalSizes(P, model.costs.front().Q);
  Cost value{.Q = std::move(final_weight)};
  RiccatiStep step;
  for (int t = RecursionBudget(P.rows()); t > 0 && value.Q.allFinite(); --t) {
    CheckInterrupt();
    step.Expand(model, discount, value);
    if (!step.Minimize()) {
      return convex || IsSemidefinite(step.curvature()) ? Growth::kPossible : Growth::kAtTheEnd;
    }
    step.Contract(&value);
    if (AreClose(value.Q, P, sizes, kBorderline)) return Growth::kFutile;
    if (convex && IsSurelySemidefinite(value.Q - kFoothold * P)) return Growth::kFutile;
    if (IsAtRest(value.Q, step.replaced())) break;
  }
  return Growth::kPossible;
}

Growth JudgeOnLongHorizons(const Model& model, double discount, const Regulator& regulator,
                           const Matrix& final_weight) {
  const Matrix& P = regulator.riccati.P;
  const Matrix shortfall = P - WeightOrZero(final_weight, P.rows());
  if (IsSurelySemidefinite(-shortfall)) return Growth::kFutile;

  const bool convex = HasConvexCost(model);
  const bool additive = model.multiplicative_noise.empty();
  std::optional<Uncrossed> uncrossed;
  if (IsDefinite(model.costs.front().R)) uncrossed.emplace(model, discount, final_weight);
  if (convex && uncrossed && uncrossed->SeesEveryState()) return Growth::kFutile;
  if (additive && !regulator.degenerate) {
    const Growth growth = JudgeByGramian(model, discount, regulator.riccati, shortfall);
    // Without a penalty, the curvature that the Gramian divides by may be round-off.
    if (growth == Growth::kFutile || (growth == Growth::kAtTheEnd && !convex && uncrossed))
      return growth;
  }
  // Round-off would carry the recursion past a growing mode that costs nothing.
  if (additive && uncrossed && uncrossed->MissesGrowingMode()) return Growth::kPossible;
  if (additive && uncrossed && convex) return Growth::kFutile;
  return JudgeByRecursion(model, discount, P, WeightOrZero(final_weight, P.rows()), convex);
}

// Those that put a growing mode on the unit circle, where an input pays most, and then a grid that
// is even in log (β / (1 − β)).
std::vector<double> FurtherDiscounts(const Model& model, double discount) {
  constexpr int kPointsEachSide = 16;
  constexpr double kSpacing = 0.5;
  std::vector<double> discounts;
  for (const std::complex<double> pole : Eigenvalues(model.A)) {
    const double growth = discount * std::norm(pole);
    if (growth > 1 && pole.imag() >= 0) discounts.push_back(1 / growth);
  }
  for (int k = 0; k < kPointsEachSide; ++k) {
    discounts.push_back(1 / (1 + std::exp(kSpacing * k)));
    discounts.push_back(1 / (1 + std::exp(-kSpacing * (k + 1))));
  }
  return discounts;
}

// The largest further discount, to one part in 2^30, under which the idle model is stable.
double EdgeOfStability(const Model& model, double discount) {
  constexpr int kBisections = 30;
  double high = std::min(1.0, 1 / (discount * std::pow(SpectralRadius(model.A), 2)));
  if (model.multiplicative_noise.empty()) return high;
  double low = high;
  while (low > 0 && !IsMeanSquareStable(model, low * discount)) high = std::exchange(low, low / 2);
  for (int count = 0; count < kBisections && low < high; ++count) {
    const double middle = (low + high) / 2;
    (IsMeanSquareStable(model, middle * discount) ? low : high) = middle;
  }
  return low;
}

}  // namespace

int RecursionBudget(Index states) {
  constexpr double kMultiplications = 2e9;
  return static_cast<int>(std::clamp(kMultiplications / std::pow(states, 3), 50.0, 20'000.0));
}

bool IsAtRest(const Matrix& P, const Matrix& later) {
  constexpr double kAtRest = 1e-13;
  return AreClose(P, later, DiagonalSizes(P, later), kAtRest);
}

Growth JudgeGrowth(const Model& model, double discount, const Regulator& regulator,
                   const Matrix& final_weight) {
  const Growth growth = JudgeOnLongHorizons(model, discount, regulator, final_weight);
  const bool lasts = growth == Growth::kAtTheEnd && GrowingInputPays(model, discount, true);
  return lasts ? Growth::kUnlimited : growth;
}

// An input that grows as β^(−t/2) is a steady one under the further discount β. With a random
// phase, it earns more at every step.
bool GrowingInputPays(const Model& model, double discount, bool sees_state) {
  if (HasConvexCost(model)) return false;
  return std::ranges::any_of(FurtherDiscounts(model, discount), [&](double further) {
    CheckInterrupt();
    const double total = further * discount;
    Model faced = model;
    if (!sees_state && !model.multiplicative_noise.empty()) {
      // The input steers the mean. What the noise scatters about it is left to itself.
      const auto idle = StationaryCostToGo(model, total, model.costs.front().Q);
      if (!idle) return false;
      AddSeenNoiseCost(model, total * *idle, faced.costs.data());
      faced.multiplicative_noise.clear();
    }
    return Regulate(faced, total).verdict == Regulator::Verdict::kUnbounded;
  });
}

// Under a further discount β the average cost is a rational function of β. If it falls to −∞ at the
// edge of stability, which is its first pole, the cost itself has no lower bound.
bool IdlingPays(const Model& model, double discount, const Moments& start) {
  // A pole multiplies the cost by 100 or more from each of these distances to the next.
  constexpr double kDistances[] = {1e-3, 1e-5, 1e-7};
  constexpr double kLeastFactor = 30;
  if (IsMeanSquareStable(model, discount)) return false;
  const double edge = EdgeOfStability(model, discount);
  double farther = 0;
  for (const double distance : kDistances) {
    const auto moments = StationaryMoments(model, discount * edge * (1 - distance), start);
    if (!moments) return false;
    Tally tally;
    tally.Add(model.costs.front(), *moments, 1);
    if (!(tally.value < std::min(kLeastFactor * farther, -kBorderline * tally.magnitude))) {
      return false;
    }
    farther = tally.value;
  }
  return true;
}

}  // namespace lqgame
