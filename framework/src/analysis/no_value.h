// Proof that a stationary zero-sum game has no value, in a bounded amount of work.
#pragma once

#include <string>

#include "lqgame/game.h"

namespace lqgame {

/// Why the maximiser of a stationary game gains without bound against every linear strategy that
/// keeps the loop stable, or nothing if no proof was found. It leaves multiplicative noise out, and
/// so finds none where only that noise is the cause.
std::string ProveNoValueByDoubling(const Game& game);

}  // namespace lqgame
