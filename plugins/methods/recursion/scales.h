// The natural size of each unknown. Residuals are measured against these, so that when a solve
// stops does not depend on the units of any state, input or cost.
#pragma once

#include <vector>

#include "lqgame/beliefs.h"

namespace lqgame::plugins {

/// Keeps its workspaces. A scale is zero where nothing gives that entry a size.
class Scales {
 public:
  /// Entry (a, b) of a covariance has the size √(Σₐₐ Σᵦᵦ).
  void OfCovariance(const Model& model, const Matrix& covariance, Matrix* scale);

  /// With sₐ² the cost-to-go of a unit of state a, and ρᵢ² that of a unit of input i, the sizes are
  /// sₐ sᵦ for P and sₐ / ρᵢ for K. The outputs must already have the shapes of the inputs.
  void OfControl(const Game& game, const Model& model, const std::vector<CostToGo>& cost_to_go,
                 const Gains& gains, std::vector<CostToGo>* cost_scale, Gains* gain_scale);

 private:
  Vector own_, sizes_, inputs_;
};

/// Makes a packed scale fit for use at x: positive, and no smaller than x itself.
void FinishScale(const Vector& x, Vector* scale);

}  // namespace lqgame::plugins
