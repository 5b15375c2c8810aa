// The forward step: from the covariance of the errors to filters and the next covariance.
#pragma once

#include <string>
#include <vector>

#include "lqgame/beliefs.h"
#include "lqgame/plugin.h"

namespace lqgame {

struct EstimatorInput {
  /// Σ, of the errors e before this step's readings. At t = 0 every block is X0.
  const Matrix& covariance;
  const Gains& gains;
  /// Of the next joint state, by objective. It is zero unless the estimator `reads_cost_to_go()`,
  /// and also while the method is still looking for a first estimate of it.
  const std::vector<CostToGo>& cost_to_go;
};

/// Everything arrives at its right size, and is to be overwritten.
struct EstimatorOutput {
  /// One for each player. Those of players who see the state are ignored.
  std::vector<Filter> filters;
  /// Σ at the next step.
  Matrix covariance;
  /// The Φ with next Σ = Φ Σ Φᵀ + noise for these filters. Policy iteration uses it to sum many
  /// steps at once. It affects the speed, never the answer; left at zero, it takes single steps.
  Matrix transition;
  /// Optional, so it arrives empty at first. Errors by readings: each player's own block is the
  /// gain M of its corrected estimate z + M (y − C z). It is only reported, as "M.<player>".
  Matrix correction = {};
};

class Estimator : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kEstimator;

  /// Why this estimator cannot take the game, or nothing if it can.
  virtual std::string Refusal(const Game& game) const;

  /// Whether the filters depend on the cost-to-go, which then is among the unknowns of a solve.
  virtual bool reads_cost_to_go() const;

  /// Sizes `output`, runs DoStep and checks what it wrote. Throws SolveError, naming the plugin, if
  /// it throws or returns NaN or wrong sizes.
  void Step(const StepContext& context, const EstimatorInput& input, EstimatorOutput* output);

 private:
  /// A function of its arguments alone. Throws SolveError where it has no answer.
  virtual void DoStep(const StepContext& context, const EstimatorInput& input,
                      EstimatorOutput* output) = 0;
};

}  // namespace lqgame
