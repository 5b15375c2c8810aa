// An estimator takes one step forward: from the covariance Σ of the players' errors to their
// filters and the next Σ. lqgame/beliefs.h defines these quantities.
#include <lqgame/estimator.h>
#include <lqgame/linear_algebra.h>

namespace {

using lqgame::Block;
using lqgame::Matrix;

class MyEstimator final : public lqgame::Estimator {
 public:
  explicit MyEstimator(const lqgame::Options& options) : distrust_(options.Real("distrust")) {}

 private:
  void DoStep(const lqgame::StepContext& context, const lqgame::EstimatorInput& input,
              lqgame::EstimatorOutput* output) override {
    const lqgame::Game& game = context.game;
    const lqgame::Model& model = context.model;
    errors_.Update(context, input.gains);

    // The errors move as e' = A e + w, and the innovations are ν = C e + v.
    const Matrix innovation = lqgame::Congruence(errors_.C, input.covariance) + distrust_ * model.V;
    const Matrix cross =
        lqgame::Product(errors_.C, lqgame::Product(input.covariance, errors_.A.transpose()));
    Matrix L = Matrix::Zero(game.num_errors(), game.num_readings());
    for (int i = 0; i < game.num_players(); ++i) {
      const lqgame::Player& player = game.player(i);
      if (player.sees_state) continue;
      // Lᵢ = cov(e'ᵢ, νᵢ) cov(νᵢ)⁻¹.
      Matrix transposed = Block(cross, player.readings, player.error);
      lqgame::SolveSemidefiniteInPlace(Block(innovation, player.readings, player.readings),
                                       transposed);
      lqgame::Filter& filter = output->filters[i];
      filter.L = transposed.transpose();
      errors_.CompleteFilter(context, input.gains, player, &filter);
      Block(L, player.error, player.readings) = filter.L;
    }

    // With the filters, e' = (A − L C) e + w − L v. One w drives every player's error.
    const lqgame::Index sensors = game.num_errors() / game.num_states();
    output->transition = errors_.A - lqgame::Product(L, errors_.C);
    output->covariance = model.W.replicate(sensors, sensors);
    lqgame::AddCongruence(output->transition, input.covariance, output->covariance);
    lqgame::AddCongruence(L, model.V, output->covariance);
  }

  double distrust_;
  lqgame::ErrorDynamics errors_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "Designs each filter for a noisier sensor than the player has.",
          .options = {lqgame::RealOption("distrust", 1, 1, 1e6, "The factor on the sensor noise.")},
          .factory = lqgame::MakeFactory<MyEstimator>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
