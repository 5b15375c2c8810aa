// A fixed-point map whose points stand for strategies.
#pragma once

#include <memory>

#include "lqgame/method.h"

namespace lqgame::plugins {

class GameMap : public FixedPointMap, public std::enable_shared_from_this<GameMap> {
 public:
  const Vector& start() const final { return start_; }
  void Restart(Vector x) { start_ = std::move(x); }

  /// The largest difference between two points, relative to the scale at the first.
  double Distance(const Vector& x, const Vector& other) const {
    Vector scale;
    Scale(x, &scale);
    return ((other - x).array().abs() / scale.array()).maxCoeff();
  }

  /// The strategies and details at x. Throws SolveError where the map is not defined.
  virtual Solution SolutionAt(const Vector& x) = 0;

  /// The map that goes on from x, once a warm-up has ended and the estimator is shown the
  /// cost-to-go.
  virtual std::shared_ptr<GameMap> AfterWarmUp(const Vector& x) {
    Restart(x);
    return shared_from_this();
  }

  /// Whether the loop at x shrinks by at least this share in each step. A finite game has no poles.
  virtual bool HasStabilityMargin(const Vector& /*x*/, double margin) { return margin < 1; }

 private:
  Vector start_;
};

}  // namespace lqgame::plugins
