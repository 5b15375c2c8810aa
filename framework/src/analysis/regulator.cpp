// Where the Riccati equation has no regular solution, policy iteration decides (Hewer, IEEE TAC
// 1971; with multiplicative noise, Damm and Hinrichsen, Linear Algebra Appl. 2001). If the cost is
// bounded below, then from any stabilising gain every curvature is positive semidefinite, every
// next gain is stabilising, and the cost falls to its infimum. So a step at which either clearly
// fails proves the cost unbounded.
#include "analysis/regulator.h"

#include <cmath>

#include "analysis/noisy_lyapunov.h"
#include "analysis/riccati_step.h"
#include "analysis/semidefinite.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

using Outcome = Regulator::Verdict;

/// A sum is clearly negative if it is so by this share of the sizes of its terms.
constexpr double kClearlyNegative = 1e-8;

/// With a pole on the unit circle, each step halves the error, and round-off sets in at about the
/// square root of the precision: a pole this far outside is not its doing.
constexpr double kClearlyUnstable = 1 + 1e-6;
constexpr double kSettledAtEdge = 1e-7;
constexpr double kSettledFall = 1e-12;
constexpr int kMaxPolicySteps = 100;
/// A cost-to-go that has fallen to this share of its first value is on its way to zero.
constexpr double kVanished = 1e-5;

/// In the search for a gain that is stable in mean square: the least cost is taken to be infinite
/// once the price of the noise has multiplied it by this.
constexpr double kHopelessGrowth = 1e14;
constexpr int kMaxPricingRounds = 4096;

Regulator Unsolved(Outcome verdict, std::string reason) {
  return {.verdict = verdict, .reason = std::move(reason)};
}

Regulator PenaltyTooSmall() {
  return Unsolved(Outcome::kUnbounded,
                  "its input earns more than its penalty (R + B'PB has the wrong sign)");
}

// A positive diagonal matrix in the units of M.
Matrix Regular(const Matrix& M) {
  if (M.size() == 0) return M;
  const Vector diagonal = M.diagonal().cwiseAbs();
  const double fallback = diagonal.maxCoeff() > 0 ? diagonal.maxCoeff() : 1;
  const Vector positive = (diagonal.array() > 0).select(diagonal, fallback);
  return positive.asDiagonal();
}

// Whether Zᵀ weight Z is clearly negative in some direction.
bool IsClearlyIndefinite(const Matrix& Z, const Matrix& weight) {
  Matrix form = Congruence(Z.transpose(), weight);
  if (IsDefinite(form)) return false;
  const Matrix sizes = Z.cwiseAbs();
  const Matrix terms = Product(Matrix(weight.cwiseAbs()), sizes).cwiseProduct(sizes);
  form.diagonal() += kClearlyNegative * terms.colwise().sum().transpose();
  return form.allFinite() && !IsSurelySemidefinite(form);
}

class PolicyIteration {
 public:
  PolicyIteration(const Model& model, double discount, bool convex)
      : model_(model), cost_(model.costs.front()), discount_(discount), known_convex_(convex) {}

  RiccatiSolution SolveWithoutNoise(const Cost& cost) const {
    if (discount_ == 1) return SolveRiccati(model_.A, model_.B, cost.Q, cost.R, cost.N);
    const double root = std::sqrt(discount_);
    return SolveRiccati(root * model_.A, root * model_.B, cost.Q, cost.R, cost.N);
  }

  bool IsConvex() const { return known_convex_ || HasConvexCost(model_); }

  Regulator Run() const {
    Regulator start = Stabilize();
    return start.solved() ? Descend(std::move(start.riccati.K)) : start;
  }

 private:
  // The equation of the cost-to-go under u = K s, with the dynamics divided by `shrink`.
  NoisyLyapunov CostToGo(const Matrix& K, double shrink = 1) const {
    const auto closed = [&](Matrix A, const Matrix& B) {
      MultiplyAdd(B, K, A);
      return Matrix(std::sqrt(discount_) / shrink * A.transpose());
    };
    std::vector<Matrix> noise;
    noise.reserve(model_.multiplicative_noise.size());
    for (const MultiplicativeNoise& term : model_.multiplicative_noise) {
      noise.push_back(closed(term.A, term.B));
    }
    return {closed(model_.A, model_.B), std::move(noise)};
  }

  // For a gain that is not stabilising.
  bool IsAtEdge(const Matrix& K) const {
    return CostToGo(K, kClearlyUnstable).IsStable(Regular(cost_.Q));
  }

  // A problem with definite weights supplies a stabilising gain, and leaves no trace in the limit.
  // Pricing the noise by its last solution raises its cost-to-go monotonically to the true one.
  Regulator Stabilize() const {
    Cost regular = cost_;
    regular.Q = Regular(cost_.Q);
    regular.R = Regular(cost_.R);
    regular.N.setZero();
    RiccatiSolution solution = SolveWithoutNoise(regular);
    if (!solution) {
      const double root = std::sqrt(discount_);
      std::vector<Mode> modes = UnstabilizableModes(root * model_.A, model_.B);
      if (modes.empty()) return Unsolved(Outcome::kUnknown, solution.failure);
      modes.front().eigenvalue /= root;
      return {.verdict = Outcome::kUnstabilizable, .mode = modes.front()};
    }
    const Vector first = solution.P.diagonal();
    for (int round = 1; solution && round <= kMaxPricingRounds; ++round) {
      CheckInterrupt();
      const bool hopeless = (solution.P.diagonal().array() > kHopelessGrowth * first.array()).any();
      const bool worth_testing = hopeless || (round & (round - 1)) == 0;
      if (model_.multiplicative_noise.empty() ||
          (worth_testing && CostToGo(solution.K).IsStable(regular.Q))) {
        return {.verdict = Outcome::kSolved, .riccati = std::move(solution)};
      }
      if (hopeless) {
        return Unsolved(Outcome::kUnstabilizable,
                        "the multiplicative noise is too large for any gain, even on the state");
      }
      Cost priced = regular;
      AddSeenNoiseCost(model_, discount_ * solution.P, &priced);
      solution = SolveWithoutNoise(priced);
    }
    return Unsolved(Outcome::kUnknown, "no gain was found that is stable in mean square");
  }

  // Whether a single input, followed by the cost-to-go P, clearly has a negative cost.
  bool ImpulsePays(const Matrix& P) const {
    const Index n = model_.B.rows(), m = model_.B.cols();
    std::vector<Matrix> weights(model_.multiplicative_noise.size() + 2, discount_ * P);
    weights.front() = cost_.R;
    Matrix effects = Matrix::Identity(m + n * (std::ssize(weights) - 1), m);
    Index row = m;
    effects.middleRows(row, n) = model_.B;
    for (const MultiplicativeNoise& term : model_.multiplicative_noise) {
      effects.middleRows(row += n, n) = term.B;
    }
    return IsClearlyIndefinite(effects, BlockDiagonal(weights));
  }

  Regulator Descend(Matrix K) const {
    const Index n = model_.B.rows(), m = model_.B.cols();
    const bool convex = IsConvex();
    const Matrix weights = JoinWeights(cost_.Q, cost_.N, cost_.R);
    Matrix signals = Matrix::Identity(n + m, n);
    Regulator best{.verdict = Outcome::kSolved, .degenerate = model_.multiplicative_noise.empty()};
    RiccatiSolution& last = best.riccati;
    bool nearly_settled = false;
    Vector least_sizes;
    RiccatiStep step;
    for (int count = 0; count < kMaxPolicySteps; ++count) {
      CheckInterrupt();
      signals.bottomRows(m) = K;
      std::optional<Matrix> P = CostToGo(K).Solve(Congruence(signals.transpose(), weights));
      if (!P && count == 0) return Unsolved(Outcome::kUnknown, "no stable gain could be evaluated");
      if (!P) {
        if (!convex && !nearly_settled && IsAtEdge(K)) {
          K = (K + last.K) / 2;  // The step has only happened to end on the circle.
          continue;
        }
        best.degenerate = true;
        if (convex || IsAtEdge(K)) break;
        return Unsolved(Outcome::kUnbounded,
                        "at some frequency its input earns more than its penalty (its Riccati "
                        "equation has no stabilising solution)");
      }
      const Cost value{.Q = *P};
      step.Expand(model_, discount_, value);
      if (!convex && !step.Minimize()) {
        if (IsSemidefinite(step.curvature()) || ImpulsePays(*P)) return PenaltyTooSmall();
        return Unsolved(Outcome::kUnknown, "R + B'PB is singular to working precision");
      }
      const Vector sizes = DiagonalSizes(*P, cost_.Q);
      const bool settled = count > 0 && AreClose(last.P, *P, sizes, kSettledFall);
      // The cost rises only by round-off.
      const bool stalled = nearly_settled && P->trace() >= last.P.trace();
      if (count == 0) least_sizes = kVanished * sizes;
      nearly_settled =
          count > 0 && AreClose(last.P, *P, Vector(sizes + least_sizes), kSettledAtEdge);
      last = {.failure = {}, .P = std::move(*P), .K = K, .curvature = step.curvature()};
      if (settled || stalled) break;
      // Along the null space of the curvature the gain keeps its stabilising value.
      Matrix slope = step.slopes() + Product(last.curvature, K);
      SolveSemidefiniteInPlace(last.curvature, slope);
      K -= slope;
    }
    if (convex || nearly_settled) return best;
    return Unsolved(Outcome::kUnknown, "its payoff is within round-off of being unbounded");
  }

  const Model& model_;
  const Cost& cost_;
  double discount_;
  bool known_convex_;
};

}  // namespace

bool HasConvexCost(const Model& model) {
  const Cost& cost = model.costs.front();
  return IsSurelySemidefinite(JoinWeights(cost.Q, cost.N, cost.R));
}

bool SteadyInputPays(const Model& model, double discount) {
  const Index n = model.B.rows(), m = model.B.cols();
  const Cost& cost = model.costs.front();
  Matrix decay = -model.A;
  decay.diagonal().array() += 1 / std::sqrt(discount);
  Matrix signals(n + m, m);
  signals.topRows(n) = model.B;
  signals.bottomRows(m).setIdentity();
  return SolveInPlace(decay, signals.topRows(n)) &&
         IsClearlyIndefinite(signals, JoinWeights(cost.Q, cost.N, cost.R));
}

Regulator Regulate(const Model& model, double discount, bool convex) {
  const PolicyIteration iteration(model, discount, convex);
  if (model.multiplicative_noise.empty()) {
    RiccatiSolution solution = iteration.SolveWithoutNoise(model.costs.front());
    if (solution && IsDefinite(solution.curvature)) {
      return {.verdict = Outcome::kSolved, .riccati = std::move(solution)};
    }
    if (solution && !iteration.IsConvex()) return PenaltyTooSmall();
  }
  return iteration.Run();
}

}  // namespace lqgame
