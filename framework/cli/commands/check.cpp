#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/json_output.h"
#include "cli/text_output.h"
#include "lqgame/diagnosis.h"

namespace lqgame::cli {
namespace {

std::string Label(const Finding& finding) {
  return finding.player.empty() ? finding.property
                                : fmt::format("{} by {}", finding.property, finding.player);
}

std::string Report(const Game& game, const GameDiagnosis& diagnosis) {
  Listing rows = {GameRow(game)};
  for (const Finding& finding : diagnosis.findings) {
    const char* verdict = "does not apply";
    if (finding.verdict == Finding::Verdict::kHolds) verdict = "yes";
    if (finding.verdict == Finding::Verdict::kFails) verdict = "no";
    rows.push_back({Label(finding), fmt::format("{}: {}", verdict, finding.explanation)});
  }
  return Align(rows, LongLines::kKeep);
}

ExitStatus RunCheck(const Arguments& arguments) {
  const Game game = LoadGame(arguments);
  const GameDiagnosis diagnosis = DiagnoseGame(game);
  Print(arguments.Has("json") ? CheckJson(game, diagnosis) : Report(game, diagnosis));

  const auto failure =
      std::ranges::find(diagnosis.findings, Finding::Verdict::kFails, &Finding::verdict);
  if (failure == diagnosis.findings.end()) return kSuccess;
  ReportError(fmt::format("the game fails the check '{}'", Label(*failure)));
  return kNoSolution;
}

}  // namespace

Command CheckCommand() {
  return {.name = "check",
          .operands = {"GAME"},
          .summary = "Check that a game is well posed, without solving it.",
          .description =
              "Reports whether the game can be stabilised, whether each player's sensor sees every "
              "unstable mode, and the smallest penalty on the maximiser at which the game would "
              "have a value if both players saw the state. The exit status is 3 if a check fails.",
          .flags = {SetFlag(), JsonFlag()},
          .examples = {"check game.yaml", "check game.yaml --set cost.R.evader=-0.5 --json"},
          .run = RunCheck};
}

}  // namespace lqgame::cli
