#include "cli/inputs.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/files.h"
#include "cli/process.h"
#include "cli/terminal.h"
#include "lqgame/io.h"
#include "lqgame/names.h"

namespace lqgame::cli {
namespace {

namespace fs = std::filesystem;

// A file of the user's comes before a shipped game of the same name.
fs::path GamePath(const Arguments& arguments) {
  fs::path given = arguments.operands.at(0);
  std::error_code absent;
  const bool is_file = fs::exists(given, absent) && !fs::is_directory(given, absent);
  if (is_file || given.has_parent_path() || given.has_extension()) return given;
  std::vector<std::string> names;
  for (const fs::path& shipped : fs::directory_iterator(ShippedFolder("experiments/games"))) {
    if (shipped.extension() != ".yaml") continue;
    if (shipped.stem() == given) return shipped;
    names.push_back(shipped.stem());
  }
  std::ranges::sort(names);
  throw InputError(fmt::format("there is no file or shipped game '{}'{}; the shipped games are {}",
                               given.string(), DidYouMean(given.string(), names),
                               JoinNames(names)));
}

}  // namespace

Flag JsonFlag() { return {.name = "json", .help = "Print JSON instead of text."}; }

Flag PluginFlag() {
  return {.name = "plugin",
          .value = "LIB",
          .help =
              "Load the plugins of a shared library, or with the lqgame of pip those of a Python "
              "file, as LQGAME_PLUGIN_PATH also does.",
          .repeatable = true};
}

Registry LoadRegistry(const Arguments& arguments) {
  Registry registry;
  for (const auto& [extension, loader] : arguments.host.loaders) {
    registry.SetLoader(extension, loader);
  }
  registry.LoadFromEnvironment();
  for (const std::string& library : arguments.Values("plugin")) registry.Load(library);
  return registry;
}

Flag SetFlag() {
  return {.name = "set",
          .value = "KEY=VALUE",
          .help = "Replace one value of the game, as in cost.R.evader=-2.6.",
          .repeatable = true};
}

Inputs LoadInputs(const Arguments& arguments, const Registry& registry) {
  const GameFile file(GamePath(arguments));
  const std::vector<std::string> settings = arguments.Values("set");
  Inputs inputs{file.Build(settings, registry), file.Inputs(settings)};
  inputs.files.insert(inputs.files.end(), arguments.operands.begin() + 1, arguments.operands.end());
  for (const std::string& library : arguments.Values("plugin")) inputs.files.emplace_back(library);
  for (const std::string& warning : inputs.game.Warnings()) Warn(warning);
  FitBlasThreadsTo(inputs.game);
  return inputs;
}

Inputs LoadInputs(const Arguments& arguments) {
  return LoadInputs(arguments, LoadRegistry(arguments));
}

Game LoadGame(const Arguments& arguments) { return LoadInputs(arguments).game; }

Result LoadResult(const Arguments& arguments, const Game& game) {
  const std::string& file = arguments.operands.at(1);
  Result result = ReadResult(file);
  if (result.strategies.empty()) {
    throw InputError(file, fmt::format("it holds no strategies (its status is {}: {})",
                                       ToString(result.summary.status), result.summary.message));
  }
  try {
    Validate(game, result.strategies);
  } catch (const InputError& error) {
    throw InputError(file,
                     fmt::format("it does not fit {}: {}", arguments.operands[0], error.what()));
  }
  if (!result.game.empty() && result.game != game.name()) {
    Warn(fmt::format("these strategies were made for '{}', and are played in '{}'", result.game,
                     game.name()));
  }
  return result;
}

int FindPlayer(const Game& game, const std::string& name) {
  std::vector<std::string> names;
  for (int i = 0; i < game.num_players(); ++i) {
    if (game.player(i).name == name) return i;
    names.push_back(game.player(i).name);
  }
  throw UsageError(fmt::format("unknown player '{}'{}; the players are {}", name,
                               DidYouMean(name, names), JoinNames(names)));
}

}  // namespace lqgame::cli
