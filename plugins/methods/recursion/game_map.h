// A fixed-point map whose points stand for strategies.
#pragma once

#include "lqgame/method.h"

namespace lqgame::plugins {

class GameMap : public FixedPointMap {
 public:
  const Vector& start() const final { return start_; }
  void Restart(Vector x) { start_ = std::move(x); }

  /// The strategies and details at x. Throws SolveError where the map is not defined.
  virtual Solution SolutionAt(const Vector& x) = 0;

 private:
  Vector start_;
};

}  // namespace lqgame::plugins
