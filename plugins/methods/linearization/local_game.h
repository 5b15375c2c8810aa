// The linear-quadratic game of the deviations from a path, and the estimator's and controller's
// passes over it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "lqgame/method.h"
#include "methods/linearization/path.h"

namespace lqgame::linearization {

/// A linear game with the sizes, players and noise of a nonlinear one. Plugins are shown this as
/// their game, with the expansion of each step as their model.
Game LinearShell(const Game& game);

/// Extra cost that is linear in (x, u): by objective, a column of slopes for each step.
using Tilt = std::vector<Matrix>;

/// By objective: a step of length α changes the cost by α · linear + α² · quadratic.
struct Prediction {
  Vector linear, quadratic;
};

class LocalGame {
 public:
  /// The estimator is not used if every player sees the state.
  LocalGame(const Game& game, std::shared_ptr<Estimator> estimator,
            std::shared_ptr<Controller> controller);

  const Discretization& equations() const { return equations_; }
  const Game& game() const { return equations_.game(); }
  const Game& shell() const { return shell_; }

  /// Takes the first derivatives along the path. Returns a step at which one is undefined, if any.
  std::optional<int> Expand(const Path& path, const Tilt& tilt);

  /// Designs the filters for these gains.
  void Forward(const std::vector<Matrix>& K);

  /// Whether the estimator wants the cost-to-go, but is not yet shown it.
  bool withholds_cost_to_go() const;
  /// Call it only after a backward pass.
  void ShowCostToGo() { shows_cost_to_go_ = true; }
  /// Once it is shown, how much the last pass changed the filters' gains, relative to their size.
  double filter_change() const { return filter_change_; }

  /// Finds the weights, the gains and the step, for those filters. Each player's own penalty on the
  /// step is raised by `regularization` times its measured penalty. Returns a step at which a
  /// second derivative is undefined, if any. Throws SolveError where a step's game has no
  /// equilibrium.
  std::optional<int> Backward(const Path& path, double regularization, Feedback* feedback);

  /// Sets each input's penalty: the mean size of its own player's weight on it, and never zero.
  void MeasurePenalties(const Path& path);

  /// By input: the size at which its penalty would match its player's whole cost on the path.
  Vector NaturalInputs(const Path& path) const;

  Prediction Predict(const Feedback& feedback) const;

  /// Of the last passes.
  const Model& model(int t) const { return models_[t]; }
  const std::vector<Filter>& filters(int t) const { return forward_[t].filters; }
  const std::vector<Cost>& final_costs() const { return final_costs_; }

  /// The strategies about the path, and the details of the last passes.
  Solution Transcribe(const Path& path, const std::vector<Matrix>& K) const;

 private:
  const std::vector<CostToGo>& CostToGoAt(int t) const;
  void Regularize(int t, double regularization);

  Discretization equations_;
  Game shell_;
  std::shared_ptr<Estimator> estimator_;
  std::shared_ptr<Controller> controller_;
  bool shows_cost_to_go_ = false;

  std::vector<Model> models_;
  std::vector<Cost> final_costs_;
  std::vector<EstimatorOutput> forward_;
  std::vector<ControllerOutput> backward_;
  std::vector<CostToGo> final_cost_to_go_, no_cost_to_go_;
  Matrix first_covariance_;
  double filter_change_ = 0;
  Vector penalties_;
};

}  // namespace lqgame::linearization
