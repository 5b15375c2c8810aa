// The paper's form of filter, with the true joint covariance of the predictors' errors. Each gain
// minimises its own player's block of the next covariance.
#include "estimators/error_propagation.h"
#include "lqgame/linear_algebra.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {
namespace {

class ExactEstimator final : public Estimator, public StructurePreserving {
  void DoStep(const StepContext& context, const EstimatorInput& input,
              EstimatorOutput* output) override {
    const auto& [game, model, t] = context;
    propagation_.Prepare(context, input);
    const ErrorDynamics& dynamics = propagation_.dynamics();
    Lambda_.setZero(game.num_errors(), game.num_readings());
    moment_ = model.S.transpose();
    for (std::size_t i = 0; i < game.players().size(); ++i) {
      const Player& player = game.players()[i];
      if (player.sees_state) continue;
      // Regress the player's next error, as it would be without a correction, on its innovation.
      MultiplyAdd(Rows(propagation_.correlation(), player.readings),
                  Rows(dynamics.A, player.error).transpose(), Rows(moment_, player.readings));
      propagation_.AddRegression(player, Rows(moment_, player.readings), &Lambda_);
      output->filters[i].L = Block(Lambda_, player.error, player.readings);
      dynamics.CompleteFilter(context, input.gains, player, &output->filters[i]);
    }
    propagation_.SetCorrection(game, &output->correction);
    propagation_.Propagate(context, input, Lambda_, output);
  }

  ErrorPropagation propagation_{/*shared_noise=*/true};
  Matrix Lambda_, moment_;
};

PluginInfo Describe() {
  return {
      .name = "exact",
      .summary = "The paper's filters, designed from the true joint covariance of their errors.",
      .factory = MakeFactory<ExactEstimator>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
