// From a nonlinear game to its file.
#pragma once

#include "io/writer.h"
#include "lqgame/game.h"

namespace lqgame::io {

/// Throws InputError if the game's functions are neither formulas nor those of a model plugin.
void WriteNonlinearGame(const Game& game, Writer& out);

}  // namespace lqgame::io
