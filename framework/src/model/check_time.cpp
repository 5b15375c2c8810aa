// The rules and the warning of sampling.h.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "model/sampling.h"

namespace lqgame {
namespace {

// Ten samples for each radian of the fastest mode.
constexpr double kRadiansPerSample = 0.1;
// How far round-off moves an eigenvalue of a short chain of integrators.
constexpr double kEigenvalueSlack = 1e-4;
// No sampled plant flips its sign and doubles at each step.
constexpr double kImplausiblePole = -2;
// Enough to tell growth from decay, at a small part of the cost of the eigenvalues.
constexpr int kProbeSteps = 50;

std::string SampleTimeAdvice(const Matrix& A) {
  const double fastest = SpectralRadius(A);
  if (!(fastest > kEigenvalueSlack * std::min(1.0, A.cwiseAbs().maxCoeff()))) {
    return "A has no mode to set the pace, so choose a tenth of the time in which the players "
           "should respond";
  }
  return fmt::format("the fastest mode of A has the rate {:.3g}, so try 'sample_time: {:.1g}'",
                     fastest, kRadiansPerSample / fastest);
}

void CheckContinuous(const GameSpec& spec) {
  if (!spec.sample_time) {
    throw InputError("sample_time",
                     "is missing: a game in continuous time is played with inputs that are held "
                     "over samples; " +
                         SampleTimeAdvice(spec.A[0]));
  }
  const double h = *spec.sample_time;
  if (!(h > 0) || std::isinf(h)) {
    throw InputError("sample_time", fmt::format("expected a number above 0, but found {}", h));
  }
  if (spec.discount != 1) {
    throw InputError("discount",
                     fmt::format("is for discrete time; write 'discount_rate: {:.6g}' for this "
                                 "factor at each sample, or {:.6g} for it in each unit of time",
                                 -std::log(spec.discount) / h, -std::log(spec.discount)));
  }
  const double discount = std::exp(-spec.discount_rate * h);
  if (spec.discount_rate != 0 && !(discount > 0 && discount < 1)) {
    throw InputError("discount_rate",
                     fmt::format("expected 0, or a rate for which a sample's discount lies "
                                 "strictly between 0 and 1, but found {}",
                                 spec.discount_rate));
  }
  if (!spec.multiplicative_noise.empty()) {
    throw InputError("multiplicative_noise",
                     "cannot be sampled exactly, so a game with it must be in discrete time");
  }
  for (const PlayerSpec& player : spec.players) {
    const auto is_zero = [](const Matrix& S) { return S.isZero(0); };
    if (player.delay > 0 || std::ranges::all_of(player.S.values(), is_zero)) continue;
    throw InputError("players." + player.name + ".S",
                     "cannot be sampled exactly with 'delay: 0', since the input would then depend "
                     "on the noise within its own sample");
  }
}

bool MayGrow(const Matrix& A) {
  Vector x = Vector::LinSpaced(A.rows(), 1, 2).array().sin();
  for (int t = 0; t < kProbeSteps; ++t) x = Product(A, x);
  const double midway = x.norm();
  for (int t = 0; t < kProbeSteps; ++t) x = Product(A, x);
  return !(x.norm() < midway) && midway != 0;
}

}  // namespace

void CheckTime(const GameSpec& spec) {
  if (spec.time == TimeDomain::kContinuous) return CheckContinuous(spec);
  if (spec.sample_time) {
    throw InputError("sample_time",
                     "needs 'time: continuous'; a discrete game is in steps, and has no such key");
  }
  if (spec.discount_rate != 0) {
    throw InputError("discount_rate", "needs 'time: continuous'; a discrete game has 'discount'");
  }
}

std::string TimeWarning(const GameSpec& spec) {
  if (spec.time || spec.nonlinear) return {};
  const Matrix& A = spec.A[0];
  if (A.trace() > 0 || !MayGrow(A)) return {};
  double radius = 0, leftmost = 0, rightmost = 0;
  for (const std::complex<double> pole : Eigenvalues(A)) {
    radius = std::max(radius, std::abs(pole));
    leftmost = std::min(leftmost, pole.real());
    rightmost = std::max(rightmost, pole.real());
  }
  const bool calm = rightmost <= kEigenvalueSlack * radius;
  if (radius <= 1 + kEigenvalueSlack || (!calm && leftmost > kImplausiblePole)) return {};
  return fmt::format(
      "this game is taken to be in discrete time, but A looks like a derivative: {}. If it is one, "
      "add 'time: continuous' and a 'sample_time'; if not, 'time: discrete' ends this warning",
      calm ? fmt::format(
                 "no mode grows in dx/dt = A x, while as a step it has a pole of size {:.3g}",
                 radius)
           : fmt::format("as a step it has a pole with the real part {:.3g}", leftmost));
}

}  // namespace lqgame
