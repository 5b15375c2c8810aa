#include "methods/recursion/root_finding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/linear_algebra.h"
#include "lqgame/registry.h"
#include "methods/recursion/finite_map.h"
#include "methods/recursion/policy_map.h"
#include "methods/recursion/start.h"

namespace lqgame::plugins {
namespace {

// Newton's dense Jacobian costs an evaluation for each unknown, so beyond some size Anderson's
// secants stand in. A fallback must stay cheap; a list was asked for, and should be complete.
constexpr Index kLargestFallbackJacobian = 40;
constexpr Index kLargestListingJacobian = 300;
constexpr RunLimits kNewtonLimits{.iterations = 30, .patience = 8};
constexpr RunLimits kAndersonLimits{.iterations = 200, .patience = 30};

// Continuation raises the discount from a share at which the future hardly counts. Its step doubles
// after a success and halves after a failure. One below kLeastStep of the way so far means that the
// path has turned back or left the stable loops.
constexpr double kFirstShare = 0.25;
constexpr double kLeastStep = 1.0 / 32;
constexpr int kMostStages = 40;
constexpr double kPathTolerance = 1e-4;

// Where continuation fails there is seldom an equilibrium, so only a few starts follow unasked.
constexpr int kFallbackStarts = 8;

// Fixed points nearer than this, relative to their scale, are one. They are known to 1e-5 at worst.
constexpr double kSameEquilibrium = 1e-4;

class RootFinder {
 public:
  RootFinder(Search& search, Index largest_jacobian)
      : search_(search), steps_(search.steps()), largest_jacobian_(largest_jacobian) {}

  bool Continuation() {
    search_.Begin("continuation in the discount");
    const double discount = search_.game().discount();
    // In the first game even an unstable A is forgotten quickly.
    const double radius = std::max(1.0, SpectralRadius(search_.game().model().A));
    double reached = 0, step = kFirstShare / (radius * radius);
    const std::shared_ptr<GameMap> map = MapFrom(ColdStart(steps_));
    for (int stage = 0; stage < kMostStages && reached < 1 && !search_.halted(); ++stage) {
      const double share = std::min(1.0, reached + step);
      steps_.SetDiscount(share * discount);
      if (search_.Prepare(map, kPathTolerance, LimitsFor(*map))) {
        map->Restart(search_.outcome().x);
        step = 2 * (share - reached);
        reached = share;
      } else if (step = (share - reached) / 2; step < kLeastStep * reached) {
        break;
      }
    }
    steps_.SetDiscount(discount);
    return reached == 1 && !search_.halted() && Converge(map);
  }

  bool FromRandomStart(int number) {
    search_.Begin(fmt::format("root-finding from random start {}", number));
    const std::optional<Unknowns> start = RandomStart(steps_, number);
    return start && Converge(MapFrom(*start));
  }

 private:
  std::shared_ptr<GameMap> MapFrom(const Unknowns& start) const {
    if (!search_.game().finite()) {
      // Newton's method wants a smooth map, and Anderson's one that contracts quickly.
      auto plain = std::make_shared<StationaryMap>(steps_, start);
      if (SuitsNewton(*plain)) return plain;
      return std::make_shared<PolicyMap>(steps_, start, Moving::kAll, StepLimits{},
                                         search_.parts().tolerance);
    }
    auto map = std::make_shared<FiniteMap>(steps_);
    map->StartFromConstantGains(start.gains);
    return map;
  }

  bool SuitsNewton(const GameMap& map) const { return map.start().size() <= largest_jacobian_; }

  RunLimits LimitsFor(const GameMap& map) const {
    const bool small = SuitsNewton(map);
    RunLimits limits = small ? kNewtonLimits : kAndersonLimits;
    limits.solver = small ? newton_.get() : anderson_.get();
    return limits;
  }

  bool Converge(const std::shared_ptr<GameMap>& map) { return search_.Run(map, LimitsFor(*map)); }

  Search& search_;
  Steps& steps_;
  Index largest_jacobian_;
  std::shared_ptr<FixedPointSolver> newton_ =
      Registry().Create<FixedPointSolver>("newton:warm_start=0");
  std::shared_ptr<FixedPointSolver> anderson_ = Registry().Create<FixedPointSolver>("anderson");
};

}  // namespace

void FallBackOnRootFinding(Search& search) {
  Outcome of_iteration = search.outcome();
  RootFinder finder(search, kLargestFallbackJacobian);
  if (finder.Continuation()) return;
  for (int number = 1; number <= kFallbackStarts && !search.halted(); ++number) {
    if (finder.FromRandomStart(number)) return;
  }
  if (search.outcome().status != Status::kFailed) search.Restore(std::move(of_iteration));
}

Equilibria ListEquilibria(Search& search, int starts) {
  Equilibria equilibria;
  const auto keep = [&] {
    const Outcome& outcome = search.outcome();
    const auto is_same = [&](const Outcome& known) {
      return known.map->Distance(known.x, outcome.x) <= kSameEquilibrium;
    };
    if (outcome.converged() && std::ranges::none_of(equilibria.found, is_same)) {
      equilibria.found.push_back(outcome);
    }
  };
  keep();
  // The saddle point of a zero-sum game is unique, and so is the backward recursion of a finite
  // game without sensors.
  const Game& game = search.game();
  if (game.zero_sum() || (game.finite() && game.num_errors() == 0) || search.halted()) {
    return equilibria;
  }
  Outcome before = search.outcome();
  RootFinder finder(search, kLargestListingJacobian);
  finder.Continuation();
  keep();
  while (equilibria.starts < starts && !search.halted()) {
    finder.FromRandomStart(++equilibria.starts);
    keep();
  }
  if (search.outcome().status != Status::kFailed) search.Restore(std::move(before));
  return equilibria;
}

}  // namespace lqgame::plugins
