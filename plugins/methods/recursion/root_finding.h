// Equilibria of a general-sum game as roots of T(x) − x. Iteration reaches only those that attract
// it, and a game may have none of those, or several.
#pragma once

#include <vector>

#include "methods/recursion/search.h"

namespace lqgame::plugins {

/// Tries continuation, and then a few random starts. If they fail too, the outcome stays as it was.
void FallBackOnRootFinding(Search& search);

struct Equilibria {
  /// Those that differ, in the order in which they were found.
  std::vector<Outcome> found;
  /// How many random starts the budget allowed.
  int starts = 0;
};

/// The search's own equilibrium, if it has one, and those from continuation and from random starts.
/// The starts are seeded, so more of them only add to the list.
Equilibria ListEquilibria(Search& search, int starts);

}  // namespace lqgame::plugins
