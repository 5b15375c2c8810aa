// The proof that no state feedback bounds the maximiser's payoff.
#pragma once

#include "lqgame/game.h"

namespace lqgame {

/// Whether it is proved that the maximiser gains without bound against every stabilising strategy,
/// in the game of convex/state_feedback.h. False proves nothing.
bool ProveUnbounded(const Game& game);

}  // namespace lqgame
