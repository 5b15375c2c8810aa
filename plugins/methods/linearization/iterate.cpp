#include "methods/linearization/iterate.h"

#include <cmath>
#include <numbers>
#include <random>

namespace lqgame::linearization {
namespace {

// Smooth in time, and of about each input's natural size.
Matrix RandomInputs(const LocalGame& local, const Path& path, std::uint64_t seed) {
  constexpr int kWaves = 4;
  const int horizon = local.game().horizon();
  // The distributions of <random> differ between standard libraries; the engine does not.
  std::mt19937_64 engine(seed);
  const auto uniform = [&] { return static_cast<double>(engine() >> 11) * 0x1p-52 - 1; };
  const Vector scales = local.NaturalInputs(path);
  Matrix inputs = Matrix::Zero(scales.size(), horizon);
  for (Index j = 0; j < scales.size(); ++j) {
    for (int wave = 0; wave < kWaves; ++wave) {
      const double amplitude = scales(j) * uniform();
      for (int t = 0; t < horizon; ++t) {
        inputs(j, t) += amplitude * std::cos(std::numbers::pi * wave * t / horizon);
      }
    }
  }
  return inputs;
}

}  // namespace

Vector InputScales(const LocalGame& local, const Path& path) {
  // An input that ends at zero has no size of its own.
  constexpr double kShareOfNatural = 0.01;
  return path.u.cwiseAbs().rowwise().maxCoeff() + kShareOfNatural * local.NaturalInputs(path);
}

Vector GainScales(const std::vector<Matrix>& K) {
  // A row this far below the largest may be round-off alone.
  constexpr double kShareOfLargest = 1e-5;
  Vector scales = Vector::Zero(K.front().rows());
  for (const Matrix& gain : K) scales = scales.cwiseMax(gain.cwiseAbs().rowwise().maxCoeff());
  return scales.array() + kShareOfLargest * scales.maxCoeff();
}

Tilt NextTilt(const LocalGame& local, const Iterate& iterate, double share) {
  // The gradient holds the filters fixed, which overstates what a detour earns, so a whole step
  // overshoots.
  constexpr double kDamping = 0.3;
  if (iterate.tilt.empty()) return {};
  Tilt tilt = local.NoiseGradient(iterate.path, iterate.K);
  for (std::size_t k = 0; k < tilt.size(); ++k) {
    tilt[k] = iterate.tilt[k] + share * kDamping * (tilt[k] - iterate.tilt[k]);
    if (tilt[k].allFinite()) continue;
    throw SolveError(Status::kDiverged, "the cost of noise has no finite gradient on this path");
  }
  return tilt;
}

bool Perturb(LocalGame& local, double size, std::uint64_t seed, Iterate* iterate) {
  constexpr int kHalvings = 20;
  const Feedback feedback{iterate->K, RandomInputs(local, iterate->path, seed)};
  Path moved;
  for (int halving = 0; halving < kHalvings; ++halving, size /= 2) {
    if (Rollout(local.equations(), iterate->path, feedback, size, &moved) ||
        local.Expand(moved, iterate->tilt)) {
      continue;
    }
    iterate->path = std::move(moved);
    return true;
  }
  return false;
}

bool LeaveRidge(LocalGame& local, Iterate* iterate) {
  constexpr double kProbe = 1e-3;
  constexpr double kRoundOff = 1e-10;
  const Path& path = iterate->path;
  const Matrix inputs = RandomInputs(local, path, 0);
  Feedback feedback{iterate->K, inputs};
  Path one, other;
  for (const Player& player : local.game().players()) {
    Rows(feedback.k.setZero(), player.inputs) = Rows(inputs, player.inputs);
    if (Rollout(local.equations(), path, feedback, kProbe, &one) ||
        Rollout(local.equations(), path, feedback, -kProbe, &other)) {
      continue;
    }
    const auto cost = [&](const Path& of) { return player.sign * of.costs(player.objective); };
    const double bend = cost(one) + cost(other) - 2 * cost(path);
    if (bend >= -kRoundOff * one.magnitudes(player.objective)) continue;
    if (cost(other) < cost(one)) std::swap(one, other);
    if (!local.Expand(one, {})) {
      iterate->path = std::move(one);
      return true;
    }
    local.Expand(path, {});
  }
  return false;
}

}  // namespace lqgame::linearization
