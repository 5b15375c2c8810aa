// Each player applies to its estimate the gain of the game in which everyone sees the state. The
// cost-to-go is that game's too, so it puts no price on any error.
#include "lqgame/controller.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {
namespace {

class CertaintyEquivalentController final : public Controller, public StructurePreserving {
  void DoStep(const StepContext& context, const ControllerInput& input,
              ControllerOutput* output) override {
    const Index n = context.game.num_states();
    dynamics_.A = context.model.A;
    dynamics_.B = context.model.B;
    dynamics_.c = context.model.c;
    next_.resize(input.cost_to_go.size());
    for (std::size_t i = 0; i < next_.size(); ++i) {
      next_[i].P = input.cost_to_go[i].P.topLeftCorner(n, n);
      next_[i].p = input.cost_to_go[i].p.head(n);
    }
    Gains& gains = output->gains;
    stage_.Solve(context, dynamics_, next_, &gains);
    stage_.Evaluate(context, dynamics_, next_, gains.K, gains.k, &now_, &transition_);
    for (std::size_t i = 0; i < now_.size(); ++i) {
      output->cost_to_go[i].P.setZero().topLeftCorner(n, n) = now_[i].P;
      output->cost_to_go[i].p.setZero().head(n) = now_[i].p;
    }
    output->transition.setZero().topLeftCorner(n, n) = transition_;
  }

  JointDynamics dynamics_;
  StageGame stage_;
  std::vector<CostToGo> next_, now_;
  Matrix transition_;
};

PluginInfo Describe() {
  return {.name = "certainty-equivalent",
          .summary = "The full-information gains, applied to each player's estimate.",
          .factory = MakeFactory<CertaintyEquivalentController>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
