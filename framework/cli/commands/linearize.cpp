#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/terminal.h"
#include "lqgame/io.h"
#include "lqgame/nonlinear.h"

namespace lqgame::cli {
namespace {

ExitStatus RunLinearize(const Arguments& arguments) {
  const auto [game, inputs] = LoadInputs(arguments);
  if (game.nonlinear() == nullptr) {
    throw InputError(arguments.operands[0], "this game is linear already");
  }
  // JSON is YAML too.
  const std::optional<std::string> output =
      OutputFile(arguments, {".json", ".yaml", ".yml"}, inputs);
  const Game linear = Linearize(game, LoadResult(arguments, game).strategies);
  if (output) {
    WriteGame(linear, *output);
  } else {
    Print(ToJson(linear));
  }
  return kSuccess;
}

}  // namespace

Command LinearizeCommand() {
  return {.name = "linearize",
          .operands = {"GAME", "RESULT"},
          .summary = "Write the linear game along a nonlinear game's solution.",
          .description =
              "Plays the strategies of a result without noise, and writes the time-varying linear "
              "game of the deviations from that path, for the linear methods. Its weights hold the "
              "curvature of the dynamics too, and its costs leave out the nominal ones.",
          .flags = {SetFlag(),
                    PluginFlag(),
                    {"output", "FILE", "Save the game there, instead of printing it.", 'o'}},
          .examples = {"linearize unicycle-pursuit result.json -o linear.json"},
          .run = RunLinearize};
}

}  // namespace lqgame::cli
