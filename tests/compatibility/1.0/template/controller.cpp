// A controller takes one step back: from the next cost-to-go and the filters to the players' gains
// and this step's cost-to-go. lqgame/beliefs.h defines these quantities.
#include <lqgame/controller.h>

namespace {

class MyController final : public lqgame::Controller {
 public:
  explicit MyController(const lqgame::Options& options) : effort_(options.Real("effort")) {}

 private:
  void DoStep(const lqgame::StepContext& context, const lqgame::ControllerInput& input,
              lqgame::ControllerOutput* output) override {
    dynamics_.Update(context, input.filters);

    // Choose the gains: here, a share of those of the step's equilibrium.
    stage_game_.Solve(context, dynamics_, input.cost_to_go, &output->gains);
    output->gains.K *= effort_;

    // Find what they cost from this step on.
    lqgame::JointGain(context.game, output->gains.K, &joint_gain_);
    stage_game_.Evaluate(context, dynamics_, input.cost_to_go, joint_gain_, output->gains.k,
                         &output->cost_to_go, &output->transition);
  }

  double effort_;
  lqgame::JointDynamics dynamics_;
  lqgame::StageGame stage_game_;
  lqgame::Matrix joint_gain_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "Plays a share of each step's equilibrium gains.",
          .options = {lqgame::RealOption("effort", 1, 0, 1, "The share.")},
          .factory = lqgame::MakeFactory<MyController>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
