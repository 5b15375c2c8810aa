// The forward operator of Guan, Shames and Summers. Each player corrects its estimate with its
// reading, e⁺ = e − L ν, and then predicts as if the others acted on their corrected estimates.
#include <fmt/format.h>

#include "estimators/coupled_gains.h"
#include "estimators/error_propagation.h"
#include "lqgame/io.h"
#include "lqgame/linear_algebra.h"
#include "methods/recursion/structure_preserving.h"

namespace lqgame::plugins {
namespace {

class PaperEstimator final : public Estimator, public StructurePreserving {
 public:
  explicit PaperEstimator(const Options& options)
      : shared_noise_(options.Text("noise") == "shared"),
        weights_from_cost_(options.Text("weights") == "cost-to-go"),
        first_reading_(options.Flag("first_reading")),
        propagation_(shared_noise_) {
    if (options.Text("gamma").empty()) return;
    if (weights_from_cost_) throw InputError("gamma", "cannot be given with weights=cost-to-go");
    gamma_ = ParseMatrix(options.Text("gamma"));
  }

  std::string Refusal(const Game& game) const override {
    if (gamma_.size() == 0 && !weights_from_cost_) return {};
    std::string refusal = CoupledGainsRefusal(game);
    return refusal.empty() && gamma_.size() > 0 ? WeightRefusal(game, gamma_) : refusal;
  }

  bool reads_cost_to_go() const override { return weights_from_cost_; }

 private:
  void DoStep(const StepContext& context, const EstimatorInput& input,
              EstimatorOutput* output) override {
    const auto& [game, model, t] = context;
    propagation_.Prepare(context, input);
    const ErrorDynamics& dynamics = propagation_.dynamics();
    // The paper starts from estimates that count as corrected, and so leaves y₀ unused.
    const bool reads = t != 0 || first_reading_;
    Matrix& L = output->correction;
    if (reads) {
      ChooseGains(context, input, &L);
    } else {
      L.setZero(game.num_errors(), game.num_readings());
    }
    Lambda_.resize(L.rows(), L.cols());
    for (std::size_t i = 0; i < game.players().size(); ++i) {
      const Player& player = game.players()[i];
      if (player.sees_state) continue;
      Multiply(Columns(dynamics.A, player.error), Block(L, player.error, player.readings),
               Columns(Lambda_, player.readings));
      if (reads && propagation_.correlated()) {
        // A reading also tells of the process noise that is correlated with its own.
        moment_ = model.S.transpose();
        propagation_.AddRegression(player, Rows(moment_, player.readings), &Lambda_);
      }
      output->filters[i].L = Block(Lambda_, player.error, player.readings);
      dynamics.CompleteFilter(context, input.gains, player, &output->filters[i]);
    }
    propagation_.Propagate(context, input, Lambda_, output);
    if (!reads && !shared_noise_) KeepDiagonalBlocks(game, &output->covariance);
  }

  void ChooseGains(const StepContext& context, const EstimatorInput& input, Matrix* L) {
    propagation_.SetCorrection(context.game, L);
    if (gamma_.size() == 0 && !weights_from_cost_) return;
    const Index errors = context.game.num_errors();
    std::vector<Matrix> weights(input.cost_to_go.size(), gamma_);
    for (std::size_t i = 0; weights_from_cost_ && i < weights.size(); ++i) {
      weights[i] = input.cost_to_go[i].P.bottomRightCorner(errors, errors);
    }
    CoupleGains(context, weights, propagation_.innovation(), propagation_.correlation(), L);
  }

  static void KeepDiagonalBlocks(const Game& game, Matrix* covariance) {
    for (const Player& player : game.players()) {
      for (const Player& other : game.players()) {
        if (&other != &player) Block(*covariance, player.error, other.error).setZero();
      }
    }
  }

  bool shared_noise_;
  bool weights_from_cost_;
  bool first_reading_;
  Matrix gamma_;
  ErrorPropagation propagation_;
  Matrix Lambda_, moment_;
};

PluginInfo Describe() {
  return {
      .name = "paper",
      .summary = "The paper's forward operator; the defaults give its published numbers.",
      .options =
          {ChoiceOption("noise", {"independent", "shared"},
                        "Whether Sigma models a process noise for each player's error, as "
                        "published, or one for all, as is true."),
           ChoiceOption("weights", {"fixed", "cost-to-go"},
                        "Where the weight Gamma on the errors comes from: the option gamma, "
                        "or the error block of P."),
           TextOption("gamma", "",
                      "Gamma over the stacked errors, such as [2 1; 1 -2]. Without it the "
                      "gains are uncoupled."),
           FlagOption(
               "first_reading", false,
               "On a finite horizon, use the reading of step 0, which the paper leaves unused.")},
      .factory = MakeFactory<PaperEstimator>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
