#include "convex/central_path.h"

#include <algorithm>
#include <utility>

#include "convex/error_loop.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// μ starts at this share of the cost and falls by the same factor, until it is lost in round-off.
constexpr double kBarrierStep = 0.1;
constexpr int kBarrierLevels = 14;

/// A gain is on the path once Newton's step promises less than this share of μ.
constexpr double kCentred = 1e-2;

/// About five steps reach the path, and few are shortened. These limits only end a stall.
constexpr int kMaxNewtonSteps = 30;
constexpr int kMaxHalvings = 20;

/// The series behind a derivative is summed to round-off, for any loop that is stable beyond it.
constexpr double kSeriesTolerance = 1e-14;
constexpr int kSeriesDoublings = 50;

/// An error is not excited if it has under this share of the variance that definite noise gives it.
/// Others have a half or more.
constexpr double kUnexcitedShare = 1e-4;

/// μ for a gain that is taken to be optimal, as a share of its cost.
constexpr double kFinalShare = 1e-13;

Matrix PlusTranspose(const Matrix& M) { return M + M.transpose(); }

std::optional<Matrix> InverseOf(const Matrix& M) {
  Matrix inverse = Matrix::Identity(M.rows(), M.cols());
  if (!SolveInPlace(M, inverse)) return {};
  return inverse;
}

Matrix LyapunovSeries(const Matrix& A, Matrix X) {
  SumLyapunovSeries(A, X, kSeriesTolerance, kSeriesDoublings);
  return X;
}

/// The derivatives at one gain, less the terms that vanish on the path.
struct Derivatives {
  const ErrorSystem& system;
  const ErrorLoop& loop;
  const Matrix& Pi;
  Matrix G;           ///< G − L D.
  Matrix compliance;  ///< The inverse of the gain's `penalty`.
  double mu;

  /// Of the best attack, along dL.
  Attack OfAttack(const Matrix& dL) const {
    const Matrix Pi_dL = Product(Pi, dL), pull = Product(Pi_dL.transpose(), loop.A);
    const Matrix dPi =
        LyapunovSeries(loop.A.transpose(), PlusTranspose(Product(loop.C.transpose(), pull, -1)));
    const Matrix d_payoff =
        Product(G.transpose(), Matrix(Product(dPi, loop.A) - Product(Pi_dL, loop.C))) -
        Product(system.D.transpose(), pull);
    const Matrix d_curvature = Congruence(G.transpose(), dPi) -
                               PlusTranspose(Product(G.transpose(), Product(Pi_dL, system.D)));
    return {Product(compliance, d_payoff), mu * Congruence(compliance, d_curvature)};
  }

  /// Of Kalman's gain, along a change of the attack.
  Matrix OfKalmanGain(const Attack& change) const {
    const Matrix dF_Sigma = Product(change.policy, loop.covariance);
    const Matrix push = Product(loop.A, dF_Sigma.transpose());
    const Matrix dSigma = LyapunovSeries(
        loop.A, PlusTranspose(Product(push, G.transpose())) + Congruence(G, change.dither));
    const Matrix d_cross =
        Product(Matrix(Product(G, dF_Sigma) + Product(loop.A, dSigma)), loop.C.transpose()) +
        Product(Matrix(push + Product(G, change.dither)), system.D.transpose());
    return Product(d_cross, loop.inverse);
  }
};

struct NewtonStep {
  Matrix change;
  double promise = 0;  ///< The fall of the objective, by its quadratic model.
  Attack attack;       ///< The best one after the step, to first order.
};

// On the path L is Kalman's gain for the best attack on L. That equation fixes L even where Π is
// singular, which the gradient would not.
std::optional<NewtonStep> FindNewtonStep(const ErrorSystem& system, const ObserverGain& gain,
                                         double mu, const Vector& units) {
  std::optional<Matrix> compliance = InverseOf(gain.penalty);
  if (!compliance) return {};
  Symmetrize(*compliance);
  Attack attack{gain.policy, mu * *compliance};
  const std::optional<ErrorLoop> loop = CloseErrorLoop(system, gain.L, attack, units);
  if (!loop || !IsDefinite(attack.dither)) return {};
  const Derivatives derivatives{
      system, *loop, gain.cost_to_go, system.G - Product(gain.L, system.D), *compliance, mu};

  const Index count = gain.L.size();
  Matrix jacobian = Matrix::Identity(count, count);
  for (Index i = 0; i < count; ++i) {
    Matrix dL = Matrix::Zero(gain.L.rows(), gain.L.cols());
    dL(i) = 1;
    jacobian.col(i) -= derivatives.OfKalmanGain(derivatives.OfAttack(dL)).reshaped();
  }
  Matrix change = loop->KalmanStep();
  if (!SolveInPlace(jacobian, Eigen::Map<Vector>(change.data(), count))) return {};

  const Attack reply = derivatives.OfAttack(change);
  if (IsDefinite(Matrix(attack.dither + reply.dither))) {
    attack = {attack.policy + reply.policy, attack.dither + reply.dither};
  }
  const double promise = Product(gain.cost_to_go, change).cwiseProduct(loop->cross).sum();
  return NewtonStep{std::move(change), promise, std::move(attack)};
}

double BarrierObjective(const ObserverGain& gain, double mu) {
  return gain.cost - mu * DecomposeSymmetric(gain.penalty).values.array().log().sum();
}

/// The first bounded gain with a lower objective, as the change is halved.
std::optional<ObserverGain> Backtrack(const ErrorSystem& system, const ObserverGain& gain,
                                      Matrix change, double mu) {
  const double objective = BarrierObjective(gain, mu);
  for (int i = 0; i < kMaxHalvings; ++i, change /= 2) {
    std::optional<ObserverGain> next = AssessGain(system, gain.L + change);
    if (next && BarrierObjective(*next, mu) < objective) return next;
  }
  return {};
}

/// Moves `gain` towards the path, until a step promises less than `closeness` · μ or fails.
/// Returns the last estimate of the attack on the path.
std::optional<Attack> Centre(const ErrorSystem& system, double mu, double closeness,
                             const Vector& units, ObserverGain& gain) {
  std::optional<Attack> attack;
  for (int count = 0; count < kMaxNewtonSteps; ++count) {
    CheckInterrupt();
    std::optional<NewtonStep> step = FindNewtonStep(system, gain, mu, units);
    if (!step) break;
    attack = std::move(step->attack);
    std::optional<ObserverGain> next = Backtrack(system, gain, step->change, mu);
    if (!next) break;
    gain = std::move(*next);
    if (step->promise < closeness * mu) break;
  }
  return attack;
}

/// The system in coordinates ẽ = to · e of about unit variance, which may leave errors out, and
/// about another gain: L = origin + from · L̃.
struct Part {
  ErrorSystem system;
  Matrix origin, from, to;
  ObserverGain gain;  ///< L̃, at first zero.
  Vector units;
};

std::optional<Part> MakePart(const ErrorSystem& system, const Matrix& L, const Matrix& from,
                             const Matrix& to) {
  const Index rank = to.rows(), p = L.cols();
  Matrix mix = Matrix::Zero(rank + p, L.rows() + p);
  mix.topRows(rank) = Product(to, NoiseGain(L));
  mix.bottomRightCorner(p, p).setIdentity();
  ErrorSystem part{.A = Product(to, Product(Matrix(system.A - Product(L, system.C)), from)),
                   .G = Product(to, Matrix(system.G - Product(L, system.D))),
                   .C = Product(system.C, from),
                   .D = system.D,
                   .E = Product(system.E, from),
                   .noise = Congruence(mix, system.noise)};
  const std::optional<ObserverGain> gain = AssessGain(part, Matrix::Zero(rank, p));
  if (!gain) return {};
  return Part{std::move(part), L, from, to, *gain, gain->covariance.diagonal()};
}

// An error that a gain on the path leaves at zero, such as that of a stored reading, is zero all
// along it. Π and F may grow without bound in its direction, and would swamp the rest in round-off.
std::optional<Part> FindExcitedPart(const ErrorSystem& system, const ObserverGain& gain,
                                    const Matrix& covariance) {
  const Matrix root = SquareRootFactor(gain.covariance + covariance);
  const std::optional<Matrix> inverse = InverseOf(root);
  if (!inverse) return {};
  const SymmetricEigensystem shares = DecomposeSymmetric(Congruence(*inverse, covariance));
  const Matrix basis = shares.vectors.rightCols((shares.values.array() > kUnexcitedShare).count());
  if (basis.cols() == 0) return {};
  return MakePart(system, gain.L, Product(root, basis), Product(basis.transpose(), *inverse));
}

}  // namespace

double BoundFromGain(const ErrorSystem& system, const ObserverGain& gain) {
  const Matrix root = SquareRootFactor(gain.covariance);
  const std::optional<Matrix> inverse = InverseOf(root);
  if (!inverse) return 0;
  const std::optional<Part> scaled = MakePart(system, gain.L, root, *inverse);
  if (!scaled) return 0;
  const std::optional<NewtonStep> step =
      FindNewtonStep(scaled->system, scaled->gain, kFinalShare * gain.cost, scaled->units);
  return step ? DualBound(scaled->system, step->attack, scaled->gain, scaled->units) : 0;
}

void FollowCentralPath(const ErrorSystem& system, ObserverGain start,
                       const std::function<bool(const Candidate&)>& is_enough) {
  // The first point is found to round-off, because it shows which errors are zero.
  const Vector units = start.covariance.diagonal();
  double share = kBarrierStep;
  const std::optional<Attack> first = Centre(system, share * start.cost, 0, units, start);
  if (!first || is_enough({start})) return;
  const std::optional<ErrorLoop> loop = CloseErrorLoop(system, start.L, *first, units);
  if (!loop) return;
  std::optional<Part> part = FindExcitedPart(system, start, loop->covariance);
  if (!part) return;

  for (int level = 1; level < kBarrierLevels; ++level) {
    share *= kBarrierStep;
    const std::optional<Attack> attack =
        Centre(part->system, share * part->gain.cost, kCentred, part->units, part->gain);
    if (!attack) break;
    const std::optional<ObserverGain> whole =
        AssessGain(system, part->origin + Product(part->from, part->gain.L));
    if (!whole) continue;
    double bound = DualBound(part->system, *attack, part->gain, part->units);
    if (part->to.rows() < system.A.rows()) {  // No bound may rest on what was left out.
      const Attack lifted{Product(attack->policy, part->to), attack->dither};
      bound = std::min(bound, DualBound(system, lifted, *whole, units));
    }
    if (is_enough({*whole, bound})) return;
  }
}

}  // namespace lqgame
