#include "lqgame/method.h"

#include <fmt/format.h>

#include <cmath>

#include "lqgame/linear_algebra.h"
#include "model/undelayed.h"
#include "registry/guard.h"
#include "solve/refusal.h"

namespace lqgame {
namespace {

void Reject(const std::string& why, Solution* solution) {
  solution->summary.status = Status::kFailed;
  solution->summary.message = why;
  solution->strategies.clear();
}

void CheckStrategies(const Method& method, const Game& game, Solution* solution) {
  if (solution->strategies.empty() && !solution->summary.converged()) return;
  try {
    Validate(game, solution->strategies);
  } catch (const InputError& error) {
    return Reject(fmt::format("{} returned {}", method.label(), error.what()), solution);
  }
  for (std::size_t i = 0; i < solution->strategies.size(); ++i) {
    const Player& player = game.players()[i];
    solution->strategies[i].player = player.name;
    solution->strategies[i].reads_state |= player.sees_state;
  }
}

// The players who have a sensor in the game, but whose strategies read the state.
std::vector<int> NewSeers(const Game& game, const Profile& profile) {
  std::vector<int> seers;
  for (std::size_t i = 0; i < profile.size(); ++i) {
    if (profile[i].reads_state && !game.players()[i].sees_state)
      seers.push_back(static_cast<int>(i));
  }
  return seers;
}

// The steps from `first`, if the term has one for each step of the plain game.
Schedule<Matrix> StepsFrom(const Schedule<Matrix>& term, int first, const Undelayed& plain) {
  const std::vector<Matrix>& steps = term.values();
  if (!term.varies() || std::ssize(steps) != plain.game().horizon()) return term;
  return Schedule<Matrix>::Steps({steps.begin() + first, steps.end() - plain.lead() + first});
}

// An early player's predictor, one step before, is its corrector: it brings in this step's reading.
void LowerFilterGains(const Undelayed& plain, const std::string& name, Details* details) {
  const auto found = details->matrices.find("L." + name);
  details->matrices.erase("M." + name);
  if (found == details->matrices.end() || found->second.empty()) return;
  if (found->second[0].rows() != plain.game().num_states()) return;
  Schedule<Matrix> gains = StepsFrom(found->second, std::max(plain.lead() - 1, 0), plain);
  details->matrices["M." + name] = gains;
  int t = plain.lead();
  for (Matrix& gain : gains.values()) gain = Product(plain.game().model(t++).A, gain);
  found->second = std::move(gains);
}

void LowerDetails(const Game& game, const Undelayed& plain, Details* details) {
  for (int i = 0; i < game.num_players(); ++i) {
    const std::string& name = game.player(i).name;
    if (plain.is_early(i)) LowerFilterGains(plain, name, details);
    if (!game.player(i).sees_state) continue;
    details->matrices.erase("L." + name);
    details->matrices.erase("M." + name);
  }
  if (plain.lead() == 0) return;
  for (auto& [name, term] : details->matrices) {
    term = StepsFrom(term, plain.lead(), plain);
    if (name != "P" && !name.starts_with("P.")) continue;
    for (Matrix& P : term.values()) P *= std::pow(game.discount(), plain.lead());
  }
}

}  // namespace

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
  const Undelayed plain(game);
  Solution solution;
  try {
    const std::string refusal = RefusalOf(*this, plain.game());
    if (!refusal.empty()) throw InputError(label() + " cannot take this game: " + refusal);
    const IterationCallback go_on = [](const Iteration&) { return true; };
    solution = Guarded(*this, [&] { return DoSolve(plain.game(), callback ? callback : go_on); });
  } catch (const SolveError& error) {
    return {.summary = {.status = error.status(), .message = error.what()}};
  }
  CheckStrategies(*this, plain.game(), &solution);
  if (!game.has_delays()) return solution;

  // The plain game's state holds readings, which are not the method's to hand out. A method that
  // grants a player the state is therefore run again, on the game in which that player has it.
  if (!NewSeers(plain.game(), solution.strategies).empty()) {
    const std::vector<int> seers = NewSeers(game, solution.strategies);
    if (!seers.empty()) return Solve(game.WithStateSeenBy(seers), callback);
    Reject(label() + " has a player read a state that holds the delayed readings of others",
           &solution);
  }
  for (std::size_t i = 0; i < solution.strategies.size(); ++i) {
    solution.strategies[i] = plain.Lower(static_cast<int>(i), std::move(solution.strategies[i]));
  }
  LowerDetails(game, plain, &solution.details);
  return solution;
}

}  // namespace lqgame
