// A check of strategies that owes nothing to the way in which they were found.
#pragma once

#include "analysis/local/true_loop.h"

namespace lqgame::nonlinear {

/// What a player gains by optimising its inputs in the true loop without noise, while the others
/// keep their strategies and filters. It is a local search from `path`, the loop's own.
double NoiseFreeRegret(const TrueLoop& loop, const LoopPath& path, int player);

}  // namespace lqgame::nonlinear
