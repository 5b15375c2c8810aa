#include "methods/recursion/start.h"

#include <cmath>

#include "methods/recursion/packing.h"
#include "methods/recursion/posing.h"

namespace lqgame::plugins {
namespace {

// Returns whether the first player has a filter, and one that is stable without the others' help.
bool StartFilters(const Game& game, Unknowns* start) {
  const Model& model = game.model();
  bool first_has_filter = game.player(0).sees_state;
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    Matrix A = model.A;
    for (const Player& other : game.players()) {
      if (&other == &player) continue;
      MultiplyAdd(Columns(model.B, other.inputs), Rows(start->gains.K, other.inputs), A);
    }
    const RiccatiSolution filter = SolveFilter(game, player, A);
    if (!filter) continue;
    Block(start->covariance, player.error, player.error) = filter.P;
    if (&player != &game.player(0)) continue;
    const Matrix correction = Product(filter.K.transpose(), Rows(model.C, player.readings));
    first_has_filter = IsStable(std::sqrt(game.discount()) * (model.A + correction));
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
