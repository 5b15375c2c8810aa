// When to stop a fixed-point iteration.
#pragma once

#include <limits>
#include <optional>

#include "lqgame/fixed_point.h"

namespace lqgame {

/// A small step is not a small error, so the test is on the residual times an amplification. That
/// is the largest of three estimates: the map's own, 1 / (1 − ρ) for the rate ρ at which the
/// residuals fall, and how far the iterates moved while they fell. The last one exposes iterates
/// that run away, whose relative residual falls only because they grow.
class ConvergenceTest {
 public:
  ConvergenceTest(const StoppingRule& rule, FixedPointMap& map) : rule_(rule), map_(map) {}

  /// Judges the last entry of the summary's history, which is that of x with this image and scale.
  /// If the solve is over, sets its status and message and returns true.
  bool Finished(const Vector& x, const Vector& image, const Vector& scale, Summary* summary);

  /// The map's own estimate of 1 / (1 − ρ). It is asked once, when the residual is first small.
  double amplification() const { return amplification_.value_or(1); }

 private:
  static constexpr double kUnknown = std::numeric_limits<double>::infinity();

  /// The latest iteration at which the residual had fallen to a given share of that at the last.
  struct Milestone {
    void Update(const Iteration& now, double share);

    double residual = kUnknown;
    int iteration = 0;
  };

  void MeasureSecant(const Vector& x, const Vector& scale, double residual);
  void MoveSecantStart(const Vector& x, double residual);
  double MeasureFloor(const Vector& x, const Vector& image, const Vector& scale, double step);
  bool AtRoundOffFloor(const Vector& x, const Vector& image, const Vector& scale,
                       const Iteration& now);
  bool Stalled(int iteration) const;

  const StoppingRule& rule_;
  FixedPointMap& map_;
  std::optional<double> amplification_;
  Milestone progress_, halving_;

  Vector secant_start_;
  double secant_start_residual_ = kUnknown;
  double secant_amplification_ = 1;

  Vector probe_, probe_image_, difference_;
  double floor_ = 0;  // The residual that round-off in the map causes, as last measured.
  int next_probe_ = 0;
};

}  // namespace lqgame
