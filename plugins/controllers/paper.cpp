// The backward operator of Guan, Shames and Summers: the stage game on the joint state (x, e), in
// which each player also weighs what its input does to the others' estimation errors.
#include "lqgame/controller.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {
namespace {

class PaperController final : public Controller, public StructurePreserving {
  void DoStep(const StepContext& context, const ControllerInput& input,
              ControllerOutput* output) override {
    dynamics_.Update(context, input.filters);
    stage_.Solve(context, dynamics_, input.cost_to_go, &output->gains);
    JointGain(context.game, output->gains.K, &joint_gain_);
    stage_.Evaluate(context, dynamics_, input.cost_to_go, joint_gain_, output->gains.k,
                    &output->cost_to_go, &output->transition);
  }

  JointDynamics dynamics_;
  StageGame stage_;
  Matrix joint_gain_;
};

PluginInfo Describe() {
  return {.name = "paper",
          .summary = "The paper's backward operator, on the state and every estimation error.",
          .factory = MakeFactory<PaperController>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
