// The paper's Algorithm 1 as a map: a forward pass over the horizon, then a backward one.
#pragma once

#include <optional>
#include <vector>

#include "methods/recursion/game_map.h"
#include "methods/recursion/scales.h"
#include "methods/recursion/steady_state.h"
#include "methods/recursion/steps.h"
#include "methods/recursion/transcript.h"

namespace lqgame::plugins {

/// Throws the error again, with the step and the pass in which it arose.
[[noreturn]] void RethrowInStep(const char* pass, int t, const SolveError& error);

void InStep(const char* pass, int t, const auto& call) {
  try {
    call();
  } catch (const SolveError& error) {
    RethrowInStep(pass, t, error);
  }
}

/// The unknowns are the gains of every step, and the cost-to-go too if the estimator is shown it.
/// They start at zero.
class FiniteMap final : public GameMap {
 public:
  explicit FiniteMap(Steps& steps);

  void Apply(const Vector& x, Vector* image) override;
  void Scale(const Vector& x, Vector* scale) const override;
  Solution SolutionAt(const Vector& x) override;
  std::shared_ptr<GameMap> AfterWarmUp(const Vector& x) override;

  /// Starts from these gains, packed step after step, or the same at every step.
  void StartFromGains(const Vector& gains);
  void StartFromConstantGains(const Gains& gains);

 private:
  void ForwardPass(const Vector& x, Transcript& transcript);
  void BackwardPass(Vector* image, Transcript& transcript);
  void MeasureStep(int t, Vector* scale);
  void WalkStep(auto& gains, auto& next_cost_to_go, auto&& walker) const;
  void WalkFilters(auto&& walker);

  Steps& steps_;
  const Game& game_;
  const bool holds_cost_to_go_;
  const std::vector<CostToGo> final_cost_;
  Index step_size_ = 0;
  Vector scale_;  // As found by the first sweep.

  // The distinct filters, packed, and where those of each step begin.
  std::vector<double> filters_;
  std::vector<std::size_t> filter_starts_;

  // Every sweep is written down, so that the last one need not be repeated.
  std::optional<Transcript> transcript_;
  Vector transcribed_;

  Gains gains_;
  std::vector<CostToGo> next_, cost_scale_;
  Matrix covariance_, moments_;
  EstimatorOutput forward_;
  ControllerOutput backward_;
  Scales scales_;
  SteadyState steady_state_;
};

}  // namespace lqgame::plugins
