// The Kalman predictor of a player who believes that the others do nothing. That is the exact
// estimator's answer to zero gains.
#include "lqgame/estimator.h"
#include "lqgame/registry.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {
namespace {

class KalmanEstimator final : public Estimator, public StructurePreserving {
  bool expects_others() const override { return false; }

  void DoStep(const StepContext& context, const EstimatorInput& input,
              EstimatorOutput* output) override {
    idle_.K.setZero(input.gains.K.rows(), input.gains.K.cols());
    idle_.k.setZero(input.gains.k.size());
    exact_->Step(context, {input.covariance, idle_, input.cost_to_go}, output);
  }

  std::shared_ptr<Estimator> exact_ = Registry().Create<Estimator>("exact");
  Gains idle_;
};

PluginInfo Describe() {
  return {.name = "kalman",
          .summary = "An ordinary Kalman predictor for each player, which ignores the others.",
          .factory = MakeFactory<KalmanEstimator>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
