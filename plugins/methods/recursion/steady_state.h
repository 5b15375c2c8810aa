// Far from both ends of a long horizon, the recursions settle and every step repeats the last.
#pragma once

#include <vector>

#include "methods/recursion/scales.h"
#include "methods/recursion/steps.h"

namespace lqgame::plugins {

/// Tells whether step t changed nothing beyond round-off, so that its answer also serves the next
/// step with the same gains or filters. Never, unless the game and the plugins treat all steps
/// alike.
class SteadyState {
 public:
  explicit SteadyState(const Steps& steps);

  bool OfCovariance(int t, const Matrix& before, const Matrix& after);
  bool OfControl(int t, const std::vector<CostToGo>& next, const ControllerOutput& step);

 private:
  bool Due(int t) const;

  const Steps& steps_;
  Scales covariance_scales_, control_scales_;
  Matrix covariance_scale_;
  std::vector<CostToGo> cost_scale_;
  Gains gain_scale_;
};

}  // namespace lqgame::plugins
