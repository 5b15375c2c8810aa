#include "methods/recursion/full_information.h"

#include <numeric>

#include "lqgame/registry.h"
#include "methods/recursion/finite_map.h"
#include "methods/recursion/packing.h"
#include "methods/recursion/steady_state.h"

namespace lqgame::plugins {

Game WithFullInformation(const Game& game) {
  std::vector<int> everyone(game.players().size());
  std::iota(everyone.begin(), everyone.end(), 0);
  return game.WithStateSeenBy(everyone);
}

Parts FullInformationParts() {
  const Registry registry;
  return {.estimator = registry.Create<Estimator>("exact"),
          .controller = registry.Create<Controller>("paper"),
          .solver = registry.Create<FixedPointSolver>("iterate")};
}

Vector FullInformationGains(const Game& game, int first_step) {
  const Game seen = WithFullInformation(game);
  const Parts parts = FullInformationParts();
  Steps steps(seen, *parts.estimator, *parts.controller);
  SteadyState steady_state(steps);
  const std::vector<Filter> no_filters(game.players().size());
  std::vector<CostToGo> next = steps.OnJointState(seen.final_costs());
  ControllerOutput step{.gains = ZeroGains(seen)};
  Counter per_step;
  WalkGains(seen, step.gains, per_step);
  Vector gains = Vector::Zero(per_step.size * game.horizon());
  bool steady = false;
  for (int t = game.horizon() - 1; t >= first_step; --t) {
    if (!steady) {
      InStep("backward", t, [&] { steps.Backward(t, next, no_filters, &step); });
      steady = steady_state.OfControl(t, next, step);
      next.swap(step.cost_to_go);
    }
    Packer packer{gains.data() + t * per_step.size};
    WalkGains(seen, step.gains, packer);
  }
  return gains;
}

}  // namespace lqgame::plugins
