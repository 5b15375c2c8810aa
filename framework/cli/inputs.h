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

Flag SetFlag();

/// A command's game, and every file that the command reads.
struct Inputs {
  Game game;
  std::vector<std::filesystem::path> files;
};

/// Reads the first operand, a file or the name of a shipped game, with the settings of --set, and
/// prints the game's warnings. Without a registry it loads one, since a model may be a plugin.
Inputs LoadInputs(const Arguments& arguments);
Inputs LoadInputs(const Arguments& arguments, const Registry& registry);
Game LoadGame(const Arguments& arguments);

/// Reads the second operand. Throws InputError unless it holds strategies that fit the game.
Result LoadResult(const Arguments& arguments, const Game& game);

/// Throws UsageError, listing the players, if there is none of this name.
int FindPlayer(const Game& game, const std::string& name);

}  // namespace lqgame::cli
