// The search for strategies whose guarantees meet.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/descent.h"

namespace lqgame::guarantees {

/// The narrowest bracket found on the way to the goal. If it misses the goal's gap, it is no wider
/// than that of SolveMinimax with its default options, unless the goal allows less memory.
Bracket SolveEquilibrium(const StandardForm& form, const Goal& goal, Recorder& recorder);

}  // namespace lqgame::guarantees
