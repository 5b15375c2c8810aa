#include "analysis/best_response.h"

#include <fmt/format.h>

#include "analysis/lqg.h"
#include "analysis/moments.h"
#include "analysis/noisy_lqg.h"
#include "analysis/semidefinite.h"

namespace lqgame {
namespace {

// Leaves the one cost that the player minimises.
void KeepOwnCost(const Player& player, std::vector<Cost>* costs) {
  Cost& own = costs->front();
  if (player.objective > 0) std::swap(own, (*costs)[static_cast<std::size_t>(player.objective)]);
  costs->resize(1);
  for (Matrix* weight : {&own.Q, &own.N, &own.R}) *weight *= player.sign;
  for (Vector* slope : {&own.q, &own.r}) *slope *= player.sign;
  own.constant *= player.sign;
}

// A maximiser, or in a general-sum game a player who is only ever rewarded for a large state, has
// no reason to keep the loop stable.
bool WelcomesInstability(const Game& game, const Player& player) {
  if (game.zero_sum()) return player.sign < 0;
  const Matrix& Q = game.model().costs[static_cast<std::size_t>(player.objective)].Q;
  return !Q.isZero(0) && IsSemidefinite(-Q);
}

Response Respond(const Game& game, Loop& loop, const Player& player) {
  if (!game.finite() && WelcomesInstability(game, player) &&
      !IsMeanSquareStable(loop.At(0), game.discount())) {
    return {.reason = fmt::format("the loop is not stable{} when it does nothing",
                                  game.has_multiplicative_noise() ? " in mean square" : ""),
            .cost = -kInfinity};
  }
  std::vector<Cost> final_costs = loop.FinalCosts();
  KeepOwnCost(player, &final_costs);
  Model model;
  const LqgProblem problem{.at = [&](int t) -> const Model& {
                             model = loop.At(t);
                             KeepOwnCost(player, &model.costs);
                             return model;
                           },
                           .final_cost = std::move(final_costs.front()),
                           .horizon = game.spec().horizon,
                           .discount = game.discount(),
                           .start = loop.start(),
                           .from_estimate = loop.FromEstimate(),
                           .seen = player.sees_state ? game.num_states() : 0};
  return game.has_multiplicative_noise() ? SolveNoisyLqg(problem, loop, player) : SolveLqg(problem);
}

}  // namespace

Response BestResponseAsPlayed(const Game& played, const Profile& profile, int player) {
  Loop loop(played, profile, player);
  const Player& responder = played.player(player);
  Response response = Respond(played, loop, responder);
  response.cost *= responder.sign;
  response.strategy.player = responder.name;
  return response;
}

}  // namespace lqgame
