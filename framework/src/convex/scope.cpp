#include "convex/scope.h"

#include <fmt/format.h>

#include "analysis/semidefinite.h"
#include "lqgame/guarantee.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// The program has s (s + 1) / 2 unknowns for s states and readings, and takes a few seconds here.
constexpr Index kMaxProgramSize = 40;

}  // namespace

std::string WhyNoGuaranteeProgram(const Game& game) {
  if (game.nonlinear() != nullptr) return "it does not take nonlinear games";
  if (game.num_players() == 1) return "it needs two players, and this game has one";
  if (!game.zero_sum()) return "it needs a zero-sum game, and here each player has its own cost";
  if (game.finite()) return "it needs an infinite horizon";
  if (game.has_multiplicative_noise()) return "it does not take multiplicative noise";

  const Player &minimizer = game.player(0), &maximizer = game.player(1);
  const Cost& cost = game.model().costs[0];
  if (!IsDefinite(Block(cost.R, maximizer.inputs, maximizer.inputs), -1)) {
    return fmt::format(
        "it needs a negative definite cost.R.{0}, since '{0}' maximises the cost: write -8 for a "
        "penalty of 8",
        maximizer.name);
  }
  if (!IsSemidefinite(JoinWeights(cost.Q, Columns(cost.N, minimizer.inputs),
                                  Block(cost.R, minimizer.inputs, minimizer.inputs)))) {
    return fmt::format(
        "it does not take indefinite weights: [Q N; N' R] must be positive semidefinite in the "
        "state and the input of '{}'",
        minimizer.name);
  }
  const Undelayed plain(game);
  const Index size = plain.game().num_states() + plain.game().player(0).readings.size;
  if (size > kMaxProgramSize) {
    return fmt::format("it takes at most {} states and readings of '{}' together, and here are {}",
                       kMaxProgramSize, minimizer.name, size);
  }
  if (maximizer.inputs.size > kMaxProgramSize) {
    return fmt::format("it takes at most {} inputs of '{}', and here are {}", kMaxProgramSize,
                       maximizer.name, maximizer.inputs.size);
  }
  return {};
}

void RequireGuaranteeProgram(const Game& game) {
  if (const std::string reason = WhyNoGuaranteeProgram(game); !reason.empty()) {
    throw InputError("the semidefinite program cannot take this game: " + reason);
  }
}

}  // namespace lqgame
