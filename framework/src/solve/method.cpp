#include "lqgame/method.h"

#include <fmt/format.h>

#include "registry/guard.h"
#include "solve/refusal.h"

namespace lqgame {

std::string Method::Refusal(const Game& /*game*/) const { return {}; }

bool Method::takes_nonlinear_games() const { return false; }

std::string RefusalOf(const Method& method, const Game& game) {
  return Guarded(method, [&]() -> std::string {
    if (game.nonlinear() != nullptr && !method.takes_nonlinear_games()) {
      return "it takes only linear games; 'lqgame linearize' writes one along a solution";
    }
    return method.Refusal(game);
  });
}

Solution Method::Solve(const Game& game, const IterationCallback& callback) {
  Solution solution;
  try {
    const std::string refusal = RefusalOf(*this, game);
    if (!refusal.empty()) throw InputError(label() + " cannot take this game: " + refusal);
    const IterationCallback go_on = [](const Iteration&) { return true; };
    solution = Guarded(*this, [&] { return DoSolve(game, callback ? callback : go_on); });
  } catch (const SolveError& error) {
    return {.summary = {.status = error.status(), .message = error.what()}};
  }
  if (solution.strategies.empty() && !solution.summary.converged()) return solution;
  try {
    Validate(game, solution.strategies);
  } catch (const InputError& error) {
    solution.summary.status = Status::kFailed;
    solution.summary.message = fmt::format("{} returned {}", label(), error.what());
    solution.strategies.clear();
  }
  for (std::size_t i = 0; i < solution.strategies.size(); ++i) {
    const Player& player = game.players()[i];
    solution.strategies[i].player = player.name;
    solution.strategies[i].reads_state |= player.sees_state;
  }
  return solution;
}

}  // namespace lqgame
