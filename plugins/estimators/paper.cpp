// The forward operator of Guan, Shames and Summers. Each player corrects its estimate with its
// reading, e⁺ = e − L ν, and then predicts as if the others acted on their corrected estimates.
#include <fmt/format.h>

#include "estimators/coupled_gains.h"
#include "estimators/error_propagation.h"
#include "lqgame/io.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

class PaperEstimator final : public Estimator {
 public:
  explicit PaperEstimator(const Options& options)
      : shared_noise_(options.Text("noise") == "shared"),
        weights_from_cost_(options.Text("weights") == "cost-to-go"),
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
    L_.setZero(game.num_errors(), game.num_readings());
    // The paper starts from estimates that count as corrected, and so leaves y₀ unused.
    if (t != 0) ChooseGains(context, input);
    Lambda_.resize(L_.rows(), L_.cols());
    Multiply(dynamics.A, L_, Lambda_);
    for (std::size_t i = 0; i < game.players().size(); ++i) {
      const Player& player = game.players()[i];
      if (player.sees_state) continue;
      if (t != 0 && game.has_multiplicative_noise()) {
        // A reading also tells of the process noise that is correlated with its own.
        AddRegression(player, Columns(model.S, player.readings).transpose(), &Lambda_);
      }
      output->filters[i].L = Block(Lambda_, player.error, player.readings);
      dynamics.CompleteFilter(context, input.gains, player, &output->filters[i]);
    }
    propagation_.Propagate(context, input, Lambda_, output);
    if (t == 0 && !shared_noise_) KeepDiagonalBlocks(game, &output->covariance);
  }

  void ChooseGains(const StepContext& context, const EstimatorInput& input) {
    const Game& game = context.game;
    for (const Player& player : game.players()) {
      if (player.sees_state) continue;
      AddRegression(player, Block(propagation_.correlation(), player.readings, player.error), &L_);
    }
    if (gamma_.size() == 0 && !weights_from_cost_) return;
    const Index errors = game.num_errors();
    std::vector<Matrix> weights(input.cost_to_go.size(), gamma_);
    for (std::size_t i = 0; weights_from_cost_ && i < weights.size(); ++i) {
      weights[i] = input.cost_to_go[i].P.bottomRightCorner(errors, errors);
    }
    CoupleGains(context, weights, propagation_.innovation(), propagation_.correlation(), &L_);
  }

  // Adds to the player's block of `gains` the best linear estimate of a vector from its innovation,
  // given their correlation.
  template <typename Correlation>
  void AddRegression(const Player& player, const Correlation& correlation, Matrix* gains) {
    regression_.resize(gains->cols(), player.error.size);
    auto transposed = Rows(regression_, player.readings);
    transposed = correlation;
    SolveSemidefiniteInPlace(Block(propagation_.innovation(), player.readings, player.readings),
                             transposed);
    Block(*gains, player.error, player.readings) += transposed.transpose();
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
  Matrix gamma_;
  ErrorPropagation propagation_;
  Matrix L_, Lambda_, regression_;
};

PluginInfo Describe() {
  return {
      .name = "paper",
      .summary = "The paper's forward operator; the defaults give its published numbers.",
      .options = {ChoiceOption("noise", {"independent", "shared"},
                               "Whether Sigma models a process noise for each player's error, as "
                               "published, or one for all, as is true."),
                  ChoiceOption("weights", {"fixed", "cost-to-go"},
                               "Where the weight Gamma on the errors comes from: the option gamma, "
                               "or the error block of P."),
                  TextOption("gamma", "",
                             "Gamma over the stacked errors, such as [2 1; 1 -2]. Without it the "
                             "gains are uncoupled.")},
      .factory = MakeFactory<PaperEstimator>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
