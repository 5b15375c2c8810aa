// Settings of the whole process, which a program may make and a library may not.
#pragma once

#include "lqgame/game.h"

namespace lqgame::cli {

/// Spares the solves most of their page faults. It does nothing without glibc.
void PrepareHeap();

/// Ends OpenBLAS's threads if the game is too small to gain by them, unless the user has chosen
/// their number. Call it while no other thread is in BLAS.
void FitBlasThreadsTo(const Game& game);

}  // namespace lqgame::cli
