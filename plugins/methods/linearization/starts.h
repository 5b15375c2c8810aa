// Where a search begins.
#pragma once

#include "methods/linearization/iterate.h"

namespace lqgame::linearization {

struct Start {
  Iterate iterate;
  /// Whether it comes from a solution with sensors, and from one in belief space. The stages of the
  /// search before that are then left out, since they would lead away from it.
  bool has_filters = false;
  bool in_belief_space = false;
};

// These two throw InputError if what they are given does not fit the game, or if a formula is
// undefined on the path.

/// `inputs` is empty for zeros, one row for all steps, or a row for each.
Start StartFromInputs(const Discretization& equations, const Matrix& inputs);

/// Follows the result's path with its feedback, from this game's x0. If the result has fewer steps,
/// its last inputs are held.
Start StartFromResult(const Discretization& equations, const Result& result);

}  // namespace lqgame::linearization
