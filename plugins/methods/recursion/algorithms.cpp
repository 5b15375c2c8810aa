#include "methods/recursion/algorithms.h"

#include <utility>

#include "lqgame/registry.h"
#include "methods/recursion/finite_map.h"
#include "methods/recursion/full_information.h"
#include "methods/recursion/policy_map.h"
#include "methods/recursion/root_finding.h"
#include "methods/recursion/start.h"
#include "methods/recursion/verdicts.h"

namespace lqgame::plugins {
namespace {

struct PolicyAttempt {
  const char* name;
  StepLimits step;
  RunLimits run;
};

// Whole steps are Newton's for one player, so they converge in tens of iterations or not at all.
constexpr PolicyAttempt kWholeSteps{"policy iteration", {}, {.iterations = 100, .patience = 40}};

// With several players a whole step can overshoot, or cross to where a payoff is unbounded. Steps
// of a quarter take about ten iterations to grow Σ or P tenfold, so they need more patience.
constexpr PolicyAttempt kShortSteps{"policy iteration with short steps",
                                    {.max_change = 0.25},
                                    {.iterations = 400, .patience = 100}};

// Sixteen terms at a time keep close to the path of value iteration, which follows ever longer
// games.
constexpr PolicyAttempt kFewTerms{"modified policy iteration",
                                  {.max_change = 0.25, .max_doublings = 4},
                                  {.iterations = 2000, .patience = 250}};

// As a last resort, value iteration is worth about as much work as all the attempts before it.
constexpr RunLimits kLastResort{.iterations = 20'000, .patience = 1000};

// Sweeps that have not halved their residual for so long are in a cycle.
constexpr RunLimits kSweepsBeforeFallback{.patience = 200};

void SweepFrom(Search& search, Vector gains, const RunLimits& limits) {
  auto map = std::make_shared<FiniteMap>(search.steps());
  if (gains.size() > 0) map->StartFromGains(std::exchange(gains, {}));
  search.Run(std::move(map), limits);
}

void IterateValuesFrom(Search& search, const std::optional<Unknowns>& warm,
                       const RunLimits& limits) {
  Steps& steps = search.steps();
  if (warm) {
    search.Begin("value iteration from a warm start");
    search.Run(std::make_shared<StationaryMap>(steps, *warm), limits);
    if (search.over()) return;
  }
  search.Begin("value iteration from a cold start");
  search.Run(std::make_shared<StationaryMap>(steps, ColdStart(steps)), limits);
}

// From bold to timid, by this solver or else the user's.
void IteratePoliciesFrom(Search& search, const std::optional<Unknowns>& warm,
                         FixedPointSolver* solver = nullptr) {
  Steps& steps = search.steps();
  // Only a general-sum game has a better way left to try than to wait.
  const auto limited = [&](RunLimits limits) {
    limits.solver = solver;
    if (search.game().zero_sum()) limits.patience = RunLimits().patience;
    return limits;
  };
  for (const PolicyAttempt& attempt : {kWholeSteps, kShortSteps, kFewTerms}) {
    search.Begin(attempt.name);
    search.Run(std::make_shared<PolicyMap>(steps, warm ? *warm : ColdStart(steps), Moving::kAll,
                                           attempt.step, search.parts().tolerance),
               limited(attempt.run));
    if (search.over()) return;
  }
  IterateValuesFrom(search, warm, limited(kLastResort));
}

// The filters that answer the gains of the start, as a start for all the unknowns. Null if they do
// not settle.
std::shared_ptr<PolicyMap> SettleFilters(Search& search, const Unknowns& warm,
                                         const PolicyAttempt& attempt = kWholeSteps) {
  const double tolerance = search.parts().tolerance;
  StepLimits step = attempt.step;
  step.rough_sums = search.parts().solver->label() == "solver 'anderson'" &&
                    !search.game().has_multiplicative_noise();
  const auto filters =
      std::make_shared<PolicyMap>(search.steps(), warm, Moving::kFilters, step, tolerance);
  const bool settled = search.Prepare(filters, tolerance, attempt.run);
  if (!settled && !search.halted()) return nullptr;
  Unknowns start = settled ? filters->LatestImage() : filters->UnknownsAt(search.outcome().x);
  auto map = std::make_shared<PolicyMap>(search.steps(), std::move(start), Moving::kAll,
                                         kWholeSteps.step, tolerance);
  if (settled) return map;
  // The search ends here, and reports the strategies that it has got to.
  Outcome outcome = search.outcome();
  outcome.x = map->start();
  outcome.map = std::move(map);
  search.Restore(std::move(outcome));
  return nullptr;
}

// Where the gains are those of full information, only Σ is left to find, and then P from one
// equation. With other filters this is a warm start.
void FiltersFirst(Search& search, const Unknowns& warm) {
  search.Begin("policy iteration with the filters first");
  const std::shared_ptr<PolicyMap> map = SettleFilters(search, warm);
  if (map && map->EvaluateStart()) search.Run(map, kWholeSteps.run);
}

// Where the gains are known, so are the strategies, once the filters have settled. A best response
// then decides whether the sensors have left a payoff unbounded.
void ThrowIfSensorsLeaveUnbounded(Search& search, const std::optional<Unknowns>& warm) {
  const Game& game = search.game();
  if (search.over() || !warm || game.num_errors() == 0 || search.needs_warm_up() ||
      !search.steps().has_full_information_gains()) {
    return;
  }
  Parts parts = search.parts();
  parts.solver = Registry().Create<FixedPointSolver>("anderson");
  parts.tolerance = StoppingRule().tolerance;
  Search check(game, parts, [](const Iteration&) { return true; });
  std::shared_ptr<PolicyMap> map = SettleFilters(check, *warm);
  if (!map) map = SettleFilters(check, *warm, kShortSteps);
  if (!map) return;
  const Profile strategies = map->StrategiesWithGainsAt(map->start());
  if (!map->EvaluateStart() || check.Run(map, {.iterations = 1})) return;
  for (int i = 0; check.outcome().status == Status::kUnbounded && i < game.num_players(); ++i) {
    const std::string proof = ProveUnboundedResponse(game, strategies, i);
    if (!proof.empty()) ThrowUnboundedAgainstLimitedOrder(proof);
  }
}

}  // namespace

void SweepHorizon(Search& search) {
  const Game& game = search.game();
  const bool gains_known = search.steps().has_full_information_gains() && !search.needs_warm_up();
  const RunLimits limits = game.zero_sum() ? RunLimits{} : kSweepsBeforeFallback;
  Vector gains;
  try {
    if (game.num_errors() > 0) gains = FullInformationGains(game);
  } catch (const SolveError&) {
    if (gains_known) ThrowIfUnbounded(game);
  }
  if (gains.size() > 0) {
    search.Begin("sweeps from the gains of full information");
    SweepFrom(search, std::move(gains), limits);
    if (gains_known && search.outcome().status == Status::kUnbounded) {
      ThrowUnboundedAgainstLimitedOrder(search.outcome().message);
    }
    if (search.over()) return;
  }
  search.Begin("sweeps from zero gains");
  SweepFrom(search, {}, limits);
  if (!search.over() && !game.zero_sum() && game.num_errors() > 0) FallBackOnRootFinding(search);
}

void IterateValues(Search& search) {
  const std::optional<Unknowns> warm = WarmStart(search.steps());
  IterateValuesFrom(search, warm, {});
  ThrowIfSensorsLeaveUnbounded(search, warm);
}

void IteratePolicies(Search& search) {
  const Game& game = search.game();
  const std::optional<Unknowns> warm = WarmStart(search.steps());
  if (warm && game.zero_sum() && game.num_errors() > 0) {
    FiltersFirst(search, *warm);
    if (search.over()) return;
  }
  IteratePoliciesFrom(search, warm);
  ThrowIfSensorsLeaveUnbounded(search, warm);
  if (search.over() || game.zero_sum()) return;
  // Acceleration breaks many of the cycles in which plain steps are caught.
  if (search.parts().solver->label() == "solver 'iterate'") {
    IteratePoliciesFrom(search, warm, Registry().Create<FixedPointSolver>("anderson").get());
  }
  if (search.over()) return;
  // From gains that do not stabilise, iteration may be drawn to a root that does not either.
  if (const std::optional<Unknowns> start = CooperativeStart(search.steps())) {
    search.Begin("policy iteration from the cooperative solution");
    search.Run(std::make_shared<PolicyMap>(search.steps(), *start, Moving::kAll, kWholeSteps.step,
                                           search.parts().tolerance),
               kWholeSteps.run);
  }
  if (!search.over()) FallBackOnRootFinding(search);
}

}  // namespace lqgame::plugins
