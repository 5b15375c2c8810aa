// The backward step: from the next cost-to-go to gains and this step's cost-to-go.
#pragma once

#include <string>
#include <vector>

#include "lqgame/beliefs.h"
#include "lqgame/plugin.h"

namespace lqgame {

struct ControllerInput {
  /// Of the next joint state, by objective, and already multiplied by the discount.
  const std::vector<CostToGo>& cost_to_go;
  const std::vector<Filter>& filters;
};

/// Everything arrives at its right size, and is to be overwritten.
struct ControllerOutput {
  Gains gains;
  /// Of this step's joint state, by objective.
  std::vector<CostToGo> cost_to_go;
  /// The Φ with P = Φᵀ (next P) Φ + weights for these gains. Policy iteration uses it to sum many
  /// steps at once. It affects the speed, never the answer; left at zero, it takes single steps.
  Matrix transition;
};

class Controller : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kController;

  /// Why this controller cannot take the game, or nothing if it can.
  virtual std::string Refusal(const Game& game) const;

  /// Sizes `output`, runs DoStep and checks what it wrote. Throws SolveError, naming the plugin, if
  /// it throws or returns NaN or wrong sizes.
  void Step(const StepContext& context, const ControllerInput& input, ControllerOutput* output);

 private:
  /// A function of its arguments alone. Throws SolveError where it has no answer.
  virtual void DoStep(const StepContext& context, const ControllerInput& input,
                      ControllerOutput* output) = 0;
};

/// The game of one step, on any state X whose first entries are x. It keeps its workspaces, so hold
/// one as a member.
class StageGame {
 public:
  /// Sets `gains` to the Nash equilibrium of the step when each player takes X to be (z, 0) for its
  /// own estimate z. Throws SolveError if a player's payoff is unbounded in its own input, or the
  /// equilibrium is not unique.
  void Solve(const StepContext& context, const JointDynamics& dynamics,
             const std::vector<CostToGo>& next, Gains* gains);

  /// Sets `cost_to_go` to that of u = joint_gain · X + k, and `transition` to the closed loop.
  void Evaluate(const StepContext& context, const JointDynamics& dynamics,
                const std::vector<CostToGo>& next, const Matrix& joint_gain, const Vector& k,
                std::vector<CostToGo>* cost_to_go, Matrix* transition);

 private:
  Matrix BtP_, curvature_, solution_, weighted_gain_;
  Vector drift_, slope_, input_slope_;
};

}  // namespace lqgame
