// The local game with sensors, which an estimator and a controller plugin solve.
#pragma once

#include <memory>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "methods/linearization/local_game.h"

namespace lqgame::linearization {

/// A linear game with the sizes, players and noise of a nonlinear one. Plugins are shown this as
/// their game, with the expansion of each step as their model.
Game LinearShell(const Game& game);

class PluginGame final : public LocalGame {
 public:
  PluginGame(const Game& game, std::shared_ptr<Estimator> estimator,
             std::shared_ptr<Controller> controller);

  std::optional<int> Expand(const Path& path, const Tilt& tilt) override;
  void Forward(const std::vector<Matrix>& K) override;
  std::optional<int> Backward(const Path& path, double regularization, Feedback* feedback) override;
  Prediction Predict(const Feedback& feedback) const override;
  Solution Transcribe(const Path& path, const std::vector<Matrix>& K) const override;
  Tilt NoiseGradient(const Path& path, const std::vector<Matrix>& K) const override;

  bool withholds_cost_to_go() const override;
  void ShowCostToGo() override { shows_cost_to_go_ = true; }
  double filter_change() const override { return filter_change_; }

  /// Of the last passes.
  const Game& shell() const { return shell_; }
  const Model& model(int t) const { return models_[t]; }
  const std::vector<Filter>& filters(int t) const { return forward_[t].filters; }

 private:
  Matrix CostToGoMatrix(int t, int objective) const override { return CostToGoAt(t)[objective].P; }
  const std::vector<CostToGo>& CostToGoAt(int t) const;
  const Matrix& CovarianceAt(int t) const;
  void Regularize(int t, double regularization);

  Game shell_;
  std::shared_ptr<Estimator> estimator_;
  std::shared_ptr<Controller> controller_;
  bool shows_cost_to_go_ = false;
  double filter_change_ = 0;

  std::vector<Model> models_;
  std::vector<Cost> final_costs_;
  std::vector<EstimatorOutput> forward_;
  std::vector<ControllerOutput> backward_;
  std::vector<CostToGo> final_cost_to_go_, no_cost_to_go_;
  Matrix first_covariance_;
};

}  // namespace lqgame::linearization
