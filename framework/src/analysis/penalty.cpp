#include "analysis/penalty.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "model/sampling.h"
#include "model/spec_of_models.h"

namespace lqgame {
namespace {

constexpr double kLargestFactor = 1e12;
constexpr double kFactorPrecision = 1e-8;

// The player's block of R as the game's author wrote it, before any sampling.
Matrix WrittenPenalty(const Game& game, const Player& who, int t) {
  const auto objective = static_cast<std::size_t>(who.objective);
  const Schedule<Matrix>& R = Objectives(game.spec())[objective]->R;
  if (R.empty()) return Matrix::Zero(who.inputs.size, who.inputs.size);
  return Block(R[t], who.inputs, who.inputs);
}

}  // namespace

Game WithPenaltyScaled(const Game& game, int player, double factor) {
  GameSpec spec = game.spec();
  CostSpec& cost = game.zero_sum() ? *spec.cost : *spec.players[player].cost;
  const Range inputs = game.player(player).inputs;
  for (Matrix& R : cost.R.values()) Block(R, inputs, inputs) *= factor;
  return Game(std::move(spec));
}

Matrix Penalty(const Game& game, int player, int t) {
  if (player < 0 || player >= game.num_players()) {
    throw InputError(
        "player", fmt::format("must be from 0 to {}, but is {}", game.num_players() - 1, player));
  }
  const Player& who = game.player(player);
  // A sampled R also holds what the input does to the state within the sample, which is no penalty.
  if (game.continuous()) return who.sign * HoldWeight(game.spec()) * WrittenPenalty(game, who, t);
  return who.sign * Block(game.model(t).costs[who.objective].R, who.inputs, who.inputs);
}

std::optional<double> ScalarPenalty(const Game& game, int player) {
  const Matrix first = Penalty(game, player);
  if (first.size() == 0) return {};
  const Matrix multiple = first(0, 0) * Matrix::Identity(first.rows(), first.cols());
  for (int t = 0; t < (game.time_varying() ? game.horizon() : 1); ++t) {
    if (Penalty(game, player, t) != multiple) return {};
  }
  return WrittenPenalty(game, game.player(player), 0)(0, 0);
}

std::optional<double> CriticalPenaltyFactor(const Game& game, int player,
                                            const std::function<bool(const Game&)>& holds) {
  const auto enough = [&](double factor) { return holds(WithPenaltyScaled(game, player, factor)); };
  double low = 1, high = 1;
  if (enough(1)) {
    do {
      high = std::exchange(low, low / 10);
      if (low < 1 / kLargestFactor) return 0.0;
    } while (enough(low));
  } else {
    do {
      low = std::exchange(high, high * 10);
      if (high > kLargestFactor) return {};
    } while (!enough(high));
  }
  while (high > low * (1 + kFactorPrecision)) {
    const double middle = std::sqrt(low * high);
    (enough(middle) ? high : low) = middle;
  }
  return high;
}

std::string DescribePenaltyFactor(const Game& game, int player, double factor) {
  std::string text = fmt::format("more than {:.6g} times its present size", factor);
  if (const std::optional<double> r = ScalarPenalty(game, player)) {
    text += fmt::format(" (R {} {:.6g})", *r < 0 ? "below" : "above", *r * factor);
  }
  return text;
}

}  // namespace lqgame
