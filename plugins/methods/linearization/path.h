// Paths without noise, and the feedback that leads from one to the next.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/discretization.h"

namespace lqgame::linearization {

struct Path {
  /// The point at which step t is expanded. At the horizon it is x alone.
  Vector Point(int t) const;
  void Point(int t, Vector* z) const;

  Matrix x, u;        ///< One column for each step, and one more of x.
  Vector costs;       ///< By objective.
  Vector magnitudes;  ///< The sums of the sizes of their terms, which set their round-off.
};

/// u = ū + α k + K (x − x̄) about a path (x̄, ū). An empty term is zero.
struct Feedback {
  std::vector<Matrix> K;
  Matrix k;
};

/// Plays the feedback from the game's x0. Returns the step at which a formula is undefined, if one
/// is; `result` is then valid up to that step.
std::optional<int> Rollout(const Discretization& equations, const Path& about,
                           const Feedback& feedback, double alpha, Path* result);

/// The InputError for a start whose path meets an undefined formula at step t.
[[noreturn]] void ThrowUndefinedStart(const Discretization& equations, const Path& path, int t);

}  // namespace lqgame::linearization
