#pragma once

#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {

inline RiccatiSolution SolveSaddle(const Game& game) { return SolveSaddlePoint(game); }

}  // namespace lqgame::plugins
