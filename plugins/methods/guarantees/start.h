// Strategies from which to start a search.
#pragma once

#include "methods/guarantees/bracket.h"
#include "methods/guarantees/progress.h"

namespace lqgame::guarantees {

/// For each player a strategy with at most this memory, bounded if one can be found.
Bracket FindStart(const StandardForm& form, Index memory, Progress& progress);

}  // namespace lqgame::guarantees
