#include "methods/recursion/steady_state.h"

#include <limits>

#include "methods/recursion/packing.h"

namespace lqgame::plugins {
namespace {

// The round-off of one step. Dropping a change of this size does no more harm than computing it.
constexpr double kStepRoundOff = 8 * std::numeric_limits<double>::epsilon();

// The test costs a fair part of a step, so it is made once in so many.
constexpr int kTestInterval = 16;

bool Unchanged(const auto& before, const auto& after, const auto& scale) {
  return ((after - before).array().abs() <= kStepRoundOff * scale.array()).all();
}

}  // namespace

SteadyState::SteadyState(const Steps& steps)
    : steps_(steps),
      covariance_scale_(steps.first_covariance()),
      cost_scale_(steps.OnJointState(steps.game().final_costs())),
      gain_scale_(ZeroGains(steps.game())) {}

bool SteadyState::Due(int t) const {
  const Game& game = steps_.game();
  return t % kTestInterval == kTestInterval - 1 && steps_.preserves_structure() &&
         !game.time_varying() && !steps_.shows_cost_to_go() && steps_.first_moments().size() == 0;
}

bool SteadyState::OfCovariance(int t, const Matrix& before, const Matrix& after) {
  if (!Due(t)) return false;
  covariance_scales_.OfCovariance(steps_.game().model(), after, &covariance_scale_);
  return Unchanged(before, after, covariance_scale_);
}

bool SteadyState::OfControl(int t, const std::vector<CostToGo>& next,
                            const ControllerOutput& step) {
  if (!Due(t)) return false;
  const Game& game = steps_.game();
  control_scales_.OfControl(game, game.model(), step.cost_to_go, step.gains, &cost_scale_,
                            &gain_scale_);
  for (std::size_t i = 0; i < next.size(); ++i) {
    const auto& [P, p] = step.cost_to_go[i];
    if (!Unchanged(next[i].P, P, cost_scale_[i].P) || !Unchanged(next[i].p, p, cost_scale_[i].p)) {
      return false;
    }
  }
  return true;
}

}  // namespace lqgame::plugins
