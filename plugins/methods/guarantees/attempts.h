// The search for an equilibrium of any linear game: damped best responses from several starts.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/goal.h"

namespace lqgame::guarantees {

/// The strategies with the smallest gap that any attempt found, or none. Throws InputError if the
/// game is ill posed, and SolveError if it is proved to have no value.
Candidate SearchFromSeveralStarts(const Game& game, const Goal& goal, Recorder& recorder);

}  // namespace lqgame::guarantees
