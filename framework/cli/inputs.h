// The flags and operands that several commands share.
#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.h"
#include "lqgame/solve.h"

namespace lqgame::cli {

Flag JsonFlag();

/// --plugin. LoadRegistry gives the built-in plugins, those of LQGAME_PLUGIN_PATH, and these.
Flag PluginFlag();
Registry LoadRegistry(const Arguments& arguments);

/// --set. LoadGame reads the first operand, a file or the name of a shipped game, with these
/// settings.
Flag SetFlag();
Game LoadGame(const Arguments& arguments);

/// The operands, the files that the game names, and the libraries of --plugin.
std::vector<std::filesystem::path> InputFiles(const Arguments& arguments);

/// Reads the second operand. Throws InputError unless it holds strategies that fit the game.
Result LoadResult(const Arguments& arguments, const Game& game);

/// Throws UsageError, listing the players, if there is none of this name.
int FindPlayer(const Game& game, const std::string& name);

}  // namespace lqgame::cli
