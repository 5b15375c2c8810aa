// The paper's Algorithm 2 as a map: one forward step and one backward step.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "methods/recursion/game_map.h"
#include "methods/recursion/scales.h"
#include "methods/recursion/steps.h"

namespace lqgame::plugins {

struct Unknowns {
  Matrix covariance;
  Matrix moments;  ///< See Steps.
  std::vector<CostToGo> cost_to_go;
  Gains gains;
};

/// Which of the unknowns a map moves. The others keep their values from the start.
enum class Moving { kAll, kFilters };

class StationaryMap : public GameMap {
 public:
  StationaryMap(Steps& steps, Unknowns start, Moving moving = Moving::kAll);

  /// The image of the latest point to which the map was applied.
  Unknowns LatestImage() const;
  Unknowns UnknownsAt(const Vector& x) const;

  void Apply(const Vector& x, Vector* image) final;
  void Scale(const Vector& x, Vector* scale) const final;
  std::string Objection(const Vector& x) override;
  double Amplification(const Vector& x) override;
  Solution SolutionAt(const Vector& x) final;
  bool HasStabilityMargin(const Vector& x, double margin) final;

  /// The strategies that have the gains of x, and the filters that answer those gains.
  Profile StrategiesWithGainsAt(const Vector& x);

 protected:
  /// Sets `next` to the image of `now`, and returns whether that was one plain step.
  virtual bool Step(const Unknowns& now, Unknowns* next);

  /// Sets the covariance and moments of `next`, which may be `now`, and leaves the filters and
  /// transition in forward().
  void Forward(const Unknowns& now, Unknowns* next);
  /// Sets the cost-to-go and gains of `next`, which may be `now`, for the latest filters.
  void Backward(const Unknowns& now, Unknowns* next);

  void RestartFrom(const Unknowns& start);
  /// Saves proving again that the errors are stable, should the start turn out to be the answer.
  void NoteStableErrorsAtStart() { errors_stable_at_ = start(); }

  Moving moving() const { return moving_; }
  const Steps& steps() const { return steps_; }
  const EstimatorOutput& forward() const { return forward_; }
  const ControllerOutput& backward() const { return backward_; }

  /// The scale of every unknown at the point to which the map is being applied.
  const Unknowns& ScaleOfArgument();

  /// The residual of x under this map, and under one plain step.
  double Residual(const Vector& x);
  double PlainResidual(const Vector& x);

 private:
  void Pack(const Unknowns& unknowns, Vector* x) const;
  void Unpack(const Vector& x, Unknowns* unknowns) const;
  void Walk(auto& unknowns, auto&& walker) const;
  void PlainStep(const Vector& x);
  /// The result is valid until the next call.
  const Unknowns& ScaleOf(const Unknowns& unknowns) const;
  void PackScale(const Vector& x) const;
  double ResidualOfImage(const Vector& x) const;
  bool MinimizerNeedsHelp(const Unknowns& scale) const;

  Steps& steps_;
  const Game& game_;
  Moving moving_;
  Index size_ = 0;
  Vector stepped_from_;  // Where next_ is one plain step from, if `stepped_` says so.
  bool stepped_ = false;
  Vector least_scale_, errors_stable_at_;
  Unknowns now_, next_;
  EstimatorOutput forward_;
  ControllerOutput backward_;
  mutable std::optional<Unknowns> measured_;
  mutable Unknowns scale_;
  mutable Vector scaled_at_,
      packed_scale_;  // The latest answer of Scale, which is often asked again.
  mutable Scales covariance_scales_, moment_scales_, control_scales_;
};

}  // namespace lqgame::plugins
