// The ways to the paper's equilibrium. Each tries its starts in turn until one leads there, and
// leaves the outcome in the search. Each throws SolveError if it can prove that none will.
#pragma once

#include "methods/recursion/search.h"

namespace lqgame::plugins {

/// The paper's Algorithm 1, on a finite horizon.
void SweepHorizon(Search& search);

/// The paper's Algorithm 2, and policy iteration to the same fixed point.
void IterateValues(Search& search);
void IteratePolicies(Search& search);

}  // namespace lqgame::plugins
