#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/gaussian.h"
#include "analysis/random_features.h"
#include "lqgame/analysis.h"
#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "model/limits.h"

namespace lqgame {
namespace {

void Check(const RandomGameOptions& options) {
  const auto require = [](bool holds, const char* key, const std::string& expected) {
    if (!holds) throw InputError(key, "expected " + expected);
  };
  const auto within = [](int least) {
    return [least](int size) { return size >= least && size <= kMaxDimension; };
  };
  const std::string up_to = fmt::format(" to {}", kMaxDimension);
  require(within(1)(options.states), "states", "1" + up_to);
  require(!options.inputs.empty() && options.inputs.size() <= kMaxPlayers, "inputs",
          fmt::format("an entry for each of 1 to {} players", kMaxPlayers));
  require(std::ranges::all_of(options.inputs, within(1)), "inputs", "entries from 1" + up_to);
  require(options.readings.size() == options.inputs.size(), "readings",
          "as many entries as inputs");
  require(std::ranges::all_of(options.readings, within(0)), "readings", "entries from 0" + up_to);
  require(options.spectral_radius >= 0 && std::isfinite(options.spectral_radius), "spectral_radius",
          "a finite number, at least 0");
  require(options.penalty_margin > 0 && std::isfinite(options.penalty_margin), "penalty_margin",
          "a finite number above 0");
}

// Entries of variance 1 / cols, so that the gain is about 1 at any size.
Matrix RandomGain(Gaussian& gaussian, Index rows, Index cols) {
  return gaussian.Draw(rows, cols) / std::sqrt(static_cast<double>(cols));
}

Matrix RandomDefinite(Gaussian& gaussian, Index size) {
  const Matrix identity = Matrix::Identity(size, size);
  return Congruence(RandomGain(gaussian, size, size), identity) + 0.2 * identity;
}

// The least multiple of the maximiser's penalty, to 1%, that bounds its payoff against LQG.
double CriticalMultiple(GameSpec spec, const CostSpec& cost, Index maximizer_inputs) {
  const auto with_multiple = [&](double multiple) {
    spec.cost = cost;
    spec.cost->R.values()[0].bottomRightCorner(maximizer_inputs, maximizer_inputs) *= multiple;
    return Game(spec);
  };
  const Game base = with_multiple(1);
  Profile profile = IdleProfile(base);
  Response lqg = BestResponse(base, profile, 0);
  if (!lqg.bounded) throw InputError("this random game has no LQG strategy: " + lqg.reason);
  profile[0] = std::move(lqg.strategy);
  double low = 0x1p-16;
  double high = 0x1p48;
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low * high);
    (BestResponse(with_multiple(middle), profile, 1).bounded ? high : low) = middle;
  }
  return high;
}

}  // namespace

GameSpec RandomGame(const RandomGameOptions& options, unsigned long long seed) {
  Check(options);
  if (options.all_features) return RandomGameWithAllFeatures(options.states, seed);
  Gaussian gaussian(seed);
  const Index n = options.states;
  const Index m = std::reduce(options.inputs.begin(), options.inputs.end());
  const bool general_sum = options.general_sum || options.inputs.size() > 2;

  GameSpec spec{.name = fmt::format("random-{}", seed), .horizon = options.horizon};
  const Matrix A = gaussian.Draw(n, n);
  spec.A = A * (options.spectral_radius / SpectralRadius(A));
  spec.W = RandomDefinite(gaussian, n);
  spec.x0 = gaussian.Draw(n, 1);
  spec.X0 = RandomDefinite(gaussian, n);

  Matrix R = Matrix::Zero(m, m);
  Range inputs;
  for (std::size_t i = 0; i < options.inputs.size(); ++i) {
    inputs = {inputs.start + inputs.size, options.inputs[i]};
    PlayerSpec& player = spec.players.emplace_back();
    player.name = fmt::format("player{}", i + 1);
    player.B = RandomGain(gaussian, n, inputs.size);
    if (options.readings[i] > 0) {
      player.C = RandomGain(gaussian, options.readings[i], n);
      player.V = RandomDefinite(gaussian, options.readings[i]);
    }
    if (general_sum) R.setZero();
    Block(R, inputs, inputs) = RandomDefinite(gaussian, inputs.size);
    if (general_sum) player.cost = CostSpec{.Q = RandomDefinite(gaussian, n), .R = R};
  }
  if (general_sum) return spec;

  CostSpec cost{.Q = RandomDefinite(gaussian, n), .R = R};
  if (spec.players.size() == 2) {
    auto penalty = Block(cost.R.values()[0], inputs, inputs);
    penalty *= -1;
    penalty *= options.penalty_margin * CriticalMultiple(spec, cost, inputs.size);
  }
  spec.cost = std::move(cost);
  return spec;
}

}  // namespace lqgame
