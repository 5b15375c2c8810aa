// Strategies from which to start a search.
#pragma once

#include "lqgame/recorder.h"
#include "methods/guarantees/bracket.h"

namespace lqgame::guarantees {

/// For each player a strategy with at most this memory, bounded if one can be found.
Bracket FindStart(const StandardForm& form, Index memory, Recorder& recorder);

}  // namespace lqgame::guarantees
