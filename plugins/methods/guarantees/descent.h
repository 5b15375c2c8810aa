// Closes the gap by damped best responses, with the memory held down by balanced truncation.
#pragma once

#include <functional>

#include "methods/guarantees/bracket.h"
#include "methods/guarantees/goal.h"

namespace lqgame::guarantees {

/// Improves the bracket until it meets the goal or stalls. `proceed` is called after each step, and
/// false stops the search.
void Descend(Bracket& bracket, int player, const Goal& goal, const std::function<bool()>& proceed);

/// Drops as much memory as the goal's gap allows.
void Compress(Bracket& bracket, const Goal& goal);

}  // namespace lqgame::guarantees
