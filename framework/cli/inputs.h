// The flags and operands that several commands share.
#pragma once

#include "cli/command.h"
#include "lqgame/solve.h"

namespace lqgame::cli {

Flag JsonFlag();

/// --plugin. LoadRegistry gives the built-in plugins, those of LQGAME_PLUGIN_PATH, and these.
Flag PluginFlag();
Registry LoadRegistry(const Arguments& arguments);

/// --set. LoadGame reads the first operand, with these settings.
Flag SetFlag();
Game LoadGame(const Arguments& arguments);

/// Reads the second operand. Throws InputError unless it holds strategies that fit the game.
Result LoadResult(const Arguments& arguments, const Game& game);

/// Throws UsageError, listing the players, if there is none of this name.
int FindPlayer(const Game& game, const std::string& name);

}  // namespace lqgame::cli
