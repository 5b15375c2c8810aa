// Random games that differ in kind, for trying solvers on everything that the model allows.
#pragma once

#include "lqgame/game.h"

namespace lqgame {

/// See RandomGameOptions::all_features. The game need not have a solution.
GameSpec RandomGameWithAllFeatures(int most_states, unsigned long long seed);

}  // namespace lqgame
