// The best guarantees that a given memory allows, on a finite horizon.
#pragma once

#include <vector>

#include "lqgame/recorder.h"
#include "methods/guarantees/security.h"

namespace lqgame::guarantees {

/// For the first `players` of a zero-sum game. Throws as ThrowNoSaddle does.
std::vector<Security> SolveFiniteMinimax(const Game& game, const MinimaxOptions& options,
                                         int players, Recorder& recorder);

}  // namespace lqgame::guarantees
