// The linear-quadratic game of the deviations from a path, and the passes that solve it.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/method.h"
#include "methods/linearization/path.h"

namespace lqgame::linearization {

/// Extra cost that is linear in (x, u): by objective, a column of slopes for each step.
using Tilt = std::vector<Matrix>;

/// By objective: a step of length α changes the cost by α · linear + α² · quadratic.
struct Prediction {
  Vector linear, quadratic;
};

class LocalGame {
 public:
  explicit LocalGame(const Game& game) : equations_(game) {}
  LocalGame(const LocalGame&) = delete;
  LocalGame& operator=(const LocalGame&) = delete;
  virtual ~LocalGame() = default;

  const Discretization& equations() const { return equations_; }
  const Game& game() const { return equations_.game(); }

  /// Sets each input's penalty: the mean size of its own player's weight on it, and never zero.
  void MeasurePenalties(const Path& path);
  /// By input: the size at which its penalty would match its player's whole cost on the path.
  Vector NaturalInputs(const Path& path) const;

  /// Takes the first derivatives along the path. Returns a step at which one is undefined, if any.
  virtual std::optional<int> Expand(const Path& path, const Tilt& tilt) = 0;

  /// Designs any filters for these gains.
  virtual void Forward(const std::vector<Matrix>& /*K*/) {}

  /// Finds the weights, the gains and the step. The weights are the Hessians of the Lagrangians, so
  /// each step's wait for the next one's costate. Each player's own penalty on the step is raised
  /// by `regularization` times its measured one. Returns a step at which a second derivative is
  /// undefined, if any. Throws SolveError where a step's game has no equilibrium.
  virtual std::optional<int> Backward(const Path& path, double regularization,
                                      Feedback* feedback) = 0;

  /// For the last backward pass, without its regularisation.
  virtual Prediction Predict(const Feedback& feedback) const = 0;

  /// The strategies about the path, and the details of the last passes.
  virtual Solution Transcribe(const Path& path, const std::vector<Matrix>& K) const = 0;

  /// The gradient of each objective's cost of noise by the path, through A, B, C and D. The gains
  /// K, the filters' gains and the weights are held. Empty if this game knows nothing of noise.
  virtual Tilt NoiseGradient(const Path& /*path*/, const std::vector<Matrix>& /*K*/) const {
    return {};
  }

  /// Whether the estimator wants the cost-to-go, but is not yet shown it.
  virtual bool withholds_cost_to_go() const { return false; }
  /// Call it only after a backward pass.
  virtual void ShowCostToGo() {}
  /// Once it is shown, how much the last pass changed the filters' gains, relative to their size.
  virtual double filter_change() const { return 0; }

 protected:
  /// What regularisation adds to the diagonal of R at step t, in each input's own objective.
  void ExtraPenalties(int t, double regularization, Vector* extra) const;

  /// Strategies that only apply their gains, with the details K and P.
  Solution TranscribeGains(const Path& path, const std::vector<Matrix>& K) const;
  virtual Matrix CostToGoMatrix(int t, int objective) const = 0;

  template <typename At>
  Schedule<Matrix> EachStep(At at) const {
    std::vector<Matrix> values(game().horizon());
    for (int t = 0; t < game().horizon(); ++t) values[t] = at(t);
    return Schedule<Matrix>::Steps(std::move(values));
  }

 private:
  double PenaltyThroughStates(const Path& path, const Player& player, Index input) const;

  Discretization equations_;
  Vector penalties_;
};

}  // namespace lqgame::linearization
