// The search for stationary strategies whose guarantees meet, in a zero-sum game.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/goal.h"
#include "methods/guarantees/standard_form.h"

namespace lqgame::guarantees {

/// The narrowest bracket found on the way to the goal. If it misses the goal's gap, it is no wider
/// than that of minimax with its default options, unless the goal allows less memory. Throws as
/// FindStart does.
Candidate SolveEquilibrium(const StandardForm& form, const Goal& goal, Recorder& recorder);

}  // namespace lqgame::guarantees
