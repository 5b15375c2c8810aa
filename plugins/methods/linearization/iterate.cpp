#include "methods/linearization/iterate.h"

#include <cmath>
#include <numbers>
#include <random>

namespace lqgame::linearization {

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
  constexpr int kWaves = 4;
  constexpr int kHalvings = 20;
  const int horizon = local.game().horizon();
  // The distributions of <random> differ between standard libraries; the engine does not.
  std::mt19937_64 engine(seed);
  const auto uniform = [&] { return static_cast<double>(engine() >> 11) * 0x1p-52 - 1; };
  const Vector scales = local.NaturalInputs(iterate->path);
  Feedback feedback{iterate->K, Matrix::Zero(scales.size(), horizon)};
  for (Index j = 0; j < scales.size(); ++j) {
    for (int wave = 0; wave < kWaves; ++wave) {
      const double amplitude = scales(j) * uniform();
      for (int t = 0; t < horizon; ++t) {
        feedback.k(j, t) += amplitude * std::cos(std::numbers::pi * wave * t / horizon);
      }
    }
  }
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

}  // namespace lqgame::linearization
