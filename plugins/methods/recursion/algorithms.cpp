#include "methods/recursion/algorithms.h"

#include <array>
#include <cstdlib>
#include <numeric>

#include "lqgame/registry.h"
#include "methods/recursion/finite_map.h"
#include "methods/recursion/policy_map.h"
#include "methods/recursion/start.h"

namespace lqgame::plugins {
namespace {

// The gains of every step if everyone saw the state, or nothing if that game has no equilibrium.
std::optional<Vector> FullInformationGains(const Game& game) {
  const Game seen = WithFullInformation(game);
  const Parts parts = FullInformationParts();
  Steps steps(seen, *parts.estimator, *parts.controller);
  FiniteMap map(steps);
  Vector gains;
  try {
    map.Apply(map.start(), &gains);
  } catch (const SolveError&) {
    return {};
  }
  return gains;
}

std::unique_ptr<GameMap> SweepFrom(Search& search, const std::optional<Vector>& gains) {
  search.steps().ShowCostToGo(false);
  auto map = std::make_unique<FiniteMap>(search.steps());
  if (gains) map->StartFromGains(*gains);
  if (search.needs_warm_up()) {
    if (!search.WarmUp(*map)) return map;
    map = std::make_unique<FiniteMap>(search.steps());
    map->StartFromGains(search.x());
  }
  search.Run(*map);
  return map;
}

std::unique_ptr<GameMap> IterateValuesFrom(Search& search, const std::optional<Unknowns>& warm) {
  std::unique_ptr<GameMap> map;
  if (warm) {
    map = std::make_unique<StationaryMap>(search.steps(), *warm);
    search.WarmUpAndRun(*map);
  }
  if (!search.over()) {
    map = std::make_unique<StationaryMap>(search.steps(), ColdStart(search.steps()));
    search.WarmUpAndRun(*map);
  }
  return map;
}

}  // namespace

std::unique_ptr<GameMap> SweepHorizon(Search& search) {
  const Game& game = search.steps().game();
  if (const auto gains = game.num_errors() > 0 ? FullInformationGains(game) : std::nullopt) {
    auto map = SweepFrom(search, gains);
    if (search.over()) return map;
  }
  return SweepFrom(search, {});
}

std::unique_ptr<GameMap> IterateValues(Search& search) {
  return IterateValuesFrom(search, WarmStart(search.steps()));
}

std::unique_ptr<GameMap> IteratePolicies(Search& search) {
  struct Attempt {
    PolicyMap::Caution caution;
    int iterations;
  };
  static const double leap = std::getenv("LEAP") ? std::atof(std::getenv("LEAP")) : 10;
  const std::array kAttempts{Attempt{{.leap = leap, .doublings = 50}, 100},
                             Attempt{{.leap = 0.25, .doublings = 50}, 400},
                             Attempt{{.leap = 0.25, .doublings = 4}, 2000}};
  const std::optional<Unknowns> warm = WarmStart(search.steps());
  for (const auto& [caution, iterations] : kAttempts) {
    auto map = std::make_unique<PolicyMap>(search.steps(), warm ? *warm : ColdStart(search.steps()),
                                           caution, search.tolerance());
    search.WarmUpAndRun(*map, iterations);
    if (search.over()) return map;
  }
  return IterateValuesFrom(search, warm);
}

Game WithFullInformation(const Game& game) {
  std::vector<int> everyone(game.players().size());
  std::iota(everyone.begin(), everyone.end(), 0);
  return game.WithStateSeenBy(everyone);
}

Parts FullInformationParts() {
  const Registry registry;
  return {registry.Create<Estimator>("exact"), registry.Create<Controller>("paper"),
          registry.Create<FixedPointSolver>("iterate")};
}

}  // namespace lqgame::plugins
