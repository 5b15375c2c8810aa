#include "convex/error_loop.h"

#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace lqgame {
namespace {

/// The round-off of a variance, as a share of the terms that it sums.
constexpr double kVarianceRoundOff = 1e-13;

/// Repeating the step to Kalman's gain converges quadratically, but in a slow mode only after it
/// has halved the distance to the unit circle many times.
constexpr int kMaxKalmanSteps = 60;

/// A mode on the unit circle that nothing excites has no stable Kalman filter. So the covariance
/// may fade by one of these shares in each step, which lowers the bound by about as much.
constexpr std::array kFades{0.0, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-4};

/// The steps have ended once one moves the bound by less than this share of the cost, plus a tenth
/// of the fade.
constexpr double kSettledBound = 1e-11;

// If joint ⪰ diag(Σ, 0), no gain leaves a next error below Σ, so Σ and the attack are a feasible
// point of the dual program. The Σ of Kalman's filter for the attack is one. Fading only lowers
// `joint`, so what passes with it passes without.
std::optional<double> KalmanBound(ErrorSystem system, const Attack& attack,
                                  const ObserverGain& near, const Vector& units, double fade) {
  const double root = std::sqrt(1 - fade), settled = (kSettledBound + fade / 10) * near.cost;
  system.A *= root;
  system.C *= root;
  const Attack faded{root * attack.policy, attack.dither};
  Matrix L = near.L;
  double last = std::numeric_limits<double>::infinity();
  for (int count = 0; count < kMaxKalmanSteps; ++count) {
    const std::optional<ErrorLoop> loop = CloseErrorLoop(system, L, faded, units);
    if (!loop) break;
    const Matrix& Sigma = loop->covariance;
    Matrix slack = loop->joint;
    slack.topLeftCorner(Sigma.rows(), Sigma.cols()) -= Sigma;
    const double bound = Congruence(system.E, Sigma).trace() -
                         Congruence(attack.policy, Sigma).trace() - attack.dither.trace();
    // The allowance for round-off in `slack` is worth much in a slow mode, so it is not enough.
    const double change = std::abs(bound - std::exchange(last, bound));
    if (change <= settled && IsDefinite(slack)) return bound - change;
    L += loop->KalmanStep();
  }
  return {};
}

}  // namespace

std::optional<ErrorLoop> CloseErrorLoop(const ErrorSystem& system, const Matrix& L,
                                        const Attack& attack, const Vector& units) {
  const Range e{0, system.A.rows()}, y{e.size, system.C.rows()};
  Matrix open(e.size + y.size, e.size), reach(e.size + y.size, system.G.cols());
  open << system.A, system.C;
  reach << system.G, system.D;
  MultiplyAdd(reach, attack.policy, open);
  const Matrix gain = NoiseGain(L), noise = system.noise + Congruence(reach, attack.dither);
  ErrorLoop loop{.A = Product(gain, open), .C = Rows(open, y)};
  std::optional<Matrix> covariance = SolveLyapunov(loop.A, Congruence(gain, noise));
  if (!covariance) return {};
  loop.covariance = std::move(*covariance);
  loop.joint = noise + Congruence(open, loop.covariance);
  loop.cross = Product(gain, Columns(loop.joint, y));

  const Vector variances = loop.covariance.diagonal().cwiseAbs() + units;
  Vector terms = noise.diagonal() + Product(Matrix(open.cwiseAbs2()), variances);
  terms.head(e.size) += variances;
  loop.joint.diagonal() += kVarianceRoundOff * Vector((terms.array() > 0).select(terms, 1));
  loop.inverse.setIdentity(y.size, y.size);
  if (!SolveInPlace(Block(loop.joint, y, y), loop.inverse)) return {};
  return loop;
}

double DualBound(const ErrorSystem& system, const Attack& attack, const ObserverGain& near,
                 const Vector& units) {
  for (const double fade : kFades) {
    if (const auto bound = KalmanBound(system, attack, near, units, fade)) return *bound;
  }
  return 0;
}

}  // namespace lqgame
