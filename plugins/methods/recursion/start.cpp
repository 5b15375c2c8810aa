#include "methods/recursion/start.h"

#include "methods/recursion/packing.h"
#include "methods/recursion/posing.h"

namespace lqgame::plugins {
namespace {

// Returns whether the first player has a filter.
bool StartFilters(const Game& game, Unknowns* start) {
  bool first_has_filter = true;
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    if (const RiccatiSolution filter = SolveFilter(game, player)) {
      Block(start->covariance, player.error, player.error) = filter.P;
    } else if (&player == &game.player(0)) {
      first_has_filter = false;
    }
  }
  return first_has_filter;
}

}  // namespace

Unknowns ColdStart(const Steps& steps) {
  const Game& game = steps.game();
  const auto sensors = static_cast<std::size_t>(game.num_errors() / game.num_states());
  return {.covariance = BlockDiagonal(std::vector<Matrix>(sensors, game.model().W)),
          .moments = steps.first_moments(),
          .cost_to_go = steps.OnJointState(game.model().costs),
          .gains = ZeroGains(game)};
}

std::optional<Unknowns> WarmStart(const Steps& steps) {
  const Game& game = steps.game();
  Unknowns start = ColdStart(steps);
  if (!game.zero_sum()) {
    RequireWellPosed(game);
    StartFilters(game, &start);
    return start;
  }
  RiccatiSolution control = SolveSaddle(game);
  if (!control && game.num_players() > 1) control = SolveAlone(game);
  if (control) {
    start.cost_to_go[0].P.topLeftCorner(game.num_states(), game.num_states()) = control.P;
    start.gains.K.topRows(control.K.rows()) = control.K;
  }
  const bool has_filter = StartFilters(game, &start);
  // A stabilising gain and a stable filter are proof enough.
  if (!control || !has_filter) RequireWellPosed(game);
  if (!control || (!has_filter && game.num_players() == 1)) RequireNoIdleModes(game);
  if (!control) return {};
  return start;
}

}  // namespace lqgame::plugins
