// Strategies have memories of different sizes and coordinates, so they are not vectors. But the
// inputs that they produce under one fixed sample of the noise are, and depend smoothly on them.
#include "methods/guarantees/extrapolation.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/simulation.h"

namespace lqgame::guarantees {
namespace {

/// The steps to sample in all: many more than the few weights that are fitted to them.
constexpr int kSampledSteps = 400;

/// A discounted run ends once its steps count for less than this.
constexpr double kNegligibleWeight = 1e-3;

/// The fit is damped by this share of the last step's square. It keeps the weights from magnifying
/// what truncation has added to the iterates.
constexpr double kRidge = 1e-6;

/// The inputs along sampled runs, one column for each step, with the weights of the cost.
Matrix SampleInputs(const Game& game, const Profile& profile) {
  double steps = game.finite() ? game.horizon() : kSampledSteps;
  if (game.discount() < 1) {
    steps = std::min(steps, std::ceil(std::log(kNegligibleWeight) / std::log(game.discount())));
  }
  const int length = std::max(1, static_cast<int>(steps));
  const Index runs = (kSampledSteps + length - 1) / length;
  Matrix inputs(game.num_inputs(), runs * length);
  for (Index run = 0; run < runs; ++run) {
    const Trajectory trajectory = Simulate(game, profile, {.steps = length, .seed = run + 1});
    for (int t = 0; t < length; ++t) {
      inputs.col(run * length + t) = std::pow(game.discount(), t / 2.0) * trajectory.inputs.col(t);
    }
  }
  return inputs;
}

/// One weight for each iterate but the first, with the sum 1. Empty if there is no step to fit.
Vector FitWeights(const Game& game, const std::vector<Profile>& iterates) {
  std::vector<Matrix> samples;
  samples.reserve(iterates.size());
  for (const Profile& profile : iterates) samples.push_back(SampleInputs(game, profile));
  const Index count = std::ssize(iterates) - 1;
  Matrix steps(samples.back().size(), count);
  for (Index j = 0; j < count; ++j) {
    Matrix step = samples[j + 1] - samples[j];
    for (Index i = 0; i < step.rows(); ++i) {
      if (const double unit = samples.back().row(i).norm(); unit > 0) step.row(i) /= unit;
    }
    steps.col(j) = step.reshaped();
  }
  Matrix gram = Product(steps.transpose(), steps);
  gram.diagonal().array() += kRidge * gram(count - 1, count - 1);
  Vector weights = Vector::Ones(count);
  if (!gram.allFinite() || !SolveInPlace(gram, weights)) return {};
  weights /= weights.sum();
  return weights.allFinite() ? weights : Vector();
}

}  // namespace

std::optional<Profile> Extrapolate(const Game& game, const std::vector<Profile>& iterates,
                                   const TruncationOptions& truncation) {
  try {
    const Vector weights = FitWeights(game, iterates);
    if (weights.size() == 0) return {};
    // With the largest weights first, no partial sum is near zero.
    std::vector<Index> order(weights.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater{}, [&](Index j) { return weights(j); });
    const TruncationOptions on_the_way{.tolerance = truncation.tolerance / weights.squaredNorm()};

    Profile limit;
    for (int player = 0; player < game.num_players(); ++player) {
      Profile profile = iterates.back();
      profile[player] = iterates[order.front() + 1][player];
      double sum = weights(order.front());
      for (std::size_t i = 1; i < order.size(); ++i) {
        sum += weights(order[i]);
        profile[player] = MixStrategies(game, profile, player, iterates[order[i] + 1][player],
                                        weights(order[i]) / sum);
        profile[player] =
            TruncateMemory(game, profile, player, i + 1 < order.size() ? on_the_way : truncation);
      }
      limit.push_back(std::move(profile[player]));
    }
    return limit;
  } catch (const SolveError&) {
    return {};
  }
}

}  // namespace lqgame::guarantees
