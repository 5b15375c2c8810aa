#include "methods/recursion/algorithms.h"

#include <array>
#include <numeric>

#include "lqgame/registry.h"
#include "methods/recursion/finite_map.h"
#include "methods/recursion/packing.h"
#include "methods/recursion/policy_map.h"
#include "methods/recursion/start.h"

namespace lqgame::plugins {
namespace {

// The gains of every step if everyone saw the state, or nothing if that game has no equilibrium.
std::optional<Vector> FullInformationGains(const Game& game) {
  const Game seen = WithFullInformation(game);
  const Parts parts = FullInformationParts();
  Steps steps(seen, *parts.estimator, *parts.controller);
  const std::vector<Filter> no_filters(game.players().size());
  std::vector<CostToGo> next = steps.OnJointState(seen.final_costs());
  ControllerOutput step{.gains = ZeroGains(seen)};
  Counter per_step;
  WalkGains(seen, step.gains, per_step);
  Vector gains(per_step.size * game.horizon());
  try {
    for (int t = game.horizon() - 1; t >= 0; --t) {
      steps.Backward(t, next, no_filters, &step);
      Packer packer{gains.data() + t * per_step.size};
      WalkGains(seen, step.gains, packer);
      next.swap(step.cost_to_go);
    }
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

struct Attempt {
  PolicyMap::Caution caution;
  int iterations;
};

// From bold to timid.
constexpr std::array kAttempts{Attempt{{.leap = 10, .doublings = 50}, 100},
                               Attempt{{.leap = 0.25, .doublings = 50}, 400},
                               Attempt{{.leap = 0.25, .doublings = 4}, 2000}};

// While no estimate is in error, filters that expect the others' true inputs keep it so. Along that
// path the game is the full-information one, and so its gains are those of the fixed point. That
// leaves only Σ to find, and then P from one equation. With other filters this is a warm start.
std::unique_ptr<GameMap> FiltersFirst(Search& search, const Unknowns& warm) {
  const auto& [caution, iterations] = kAttempts.front();
  Steps& steps = search.steps();
  PolicyMap filters(steps, warm, Moving::kFilters, caution, search.tolerance());
  const bool settled = search.Prepare(filters, iterations);
  auto map =
      std::make_unique<PolicyMap>(steps, settled ? filters.image() : filters.UnknownsAt(search.x()),
                                  Moving::kAll, caution, search.tolerance());
  if (settled && map->EvaluateStart()) search.WarmUpAndRun(*map, iterations);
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
  const std::optional<Unknowns> warm = WarmStart(search.steps());
  if (warm && search.steps().game().zero_sum() && search.steps().game().num_errors() > 0) {
    auto map = FiltersFirst(search, *warm);
    if (search.over()) return map;
  }
  for (const auto& [caution, iterations] : kAttempts) {
    auto map = std::make_unique<PolicyMap>(search.steps(), warm ? *warm : ColdStart(search.steps()),
                                           Moving::kAll, caution, search.tolerance());
    search.WarmUpAndRun(*map, iterations);
    if (search.over()) return map;
  }
  auto cold = std::make_unique<StationaryMap>(search.steps(), ColdStart(search.steps()));
  if (search.BreaksDown(*cold)) return cold;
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
