// Strategies from which to start a stationary search.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/bracket.h"

namespace lqgame::guarantees {

/// For each player a strategy with at most this memory, bounded if one can be found. Only the first
/// `players` are worth more than one attempt. Throws SolveError, with the status kUnbounded, if it
/// is proved that the minimiser has no bounded strategy.
Bracket FindStart(const StandardForm& form, Index memory, int players, Recorder& recorder);

}  // namespace lqgame::guarantees
