#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/text_output.h"
#include "lqgame/diagnosis.h"
#include "lqgame/guarantee.h"
#include "lqgame/json_reports.h"

namespace lqgame::cli {
namespace {

std::string Label(const Finding& finding) {
  return finding.player.empty() ? finding.property
                                : fmt::format("{} by {}", finding.property, finding.player);
}

std::string Report(const Game& game, const GameDiagnosis& diagnosis,
                   const std::optional<LeastPenalty>& least) {
  Listing rows = {GameRow(game)};
  for (const Finding& finding : diagnosis.findings) {
    const char* verdict = "does not apply";
    if (finding.verdict == Finding::Verdict::kHolds) verdict = "yes";
    if (finding.verdict == Finding::Verdict::kFails) verdict = "no";
    rows.push_back({Label(finding), fmt::format("{}: {}", verdict, finding.explanation)});
  }
  if (game.zero_sum() && game.num_players() == 2 && game.nonlinear() == nullptr) {
    rows.push_back({"least penalty",
                    least ? least->explanation : "not computed: " + WhyNoGuaranteeProgram(game)});
  }
  return Align(rows, LongLines::kKeep);
}

ExitStatus RunCheck(const Arguments& arguments) {
  const Game game = LoadGame(arguments);
  const GameDiagnosis diagnosis = DiagnoseGame(game);
  std::optional<LeastPenalty> least;
  if (WhyNoGuaranteeProgram(game).empty()) least = FindLeastPenalty(game);
  Print(arguments.Has("json") ? CheckJson(game, diagnosis, least) : Report(game, diagnosis, least));

  const auto failure =
      std::ranges::find(diagnosis.findings, Finding::Verdict::kFails, &Finding::verdict);
  if (failure == diagnosis.findings.end()) return kSuccess;
  ReportError(fmt::format("the game fails the check '{}'", Label(*failure)));
  return kNoSolution;
}

}  // namespace

Command CheckCommand() {
  return {
      .name = "check",
      .operands = {"GAME"},
      .summary = "Check that a game is well posed, without solving it.",
      .description =
          "Reports whether the game can be stabilised, whether each player's sensor sees every "
          "unstable mode, and the smallest penalty on the maximiser at which the game would have a "
          "value if both players saw the state. In a nonlinear game it checks that the formulas "
          "are defined, and the inputs penalised, along the path of zero inputs. The exit status "
          "is 3 if a check fails. Apart from the checks, it gives the least penalty at which the "
          "minimiser, on its own sensor, can bound the maximiser's payoff.",
      .flags = {SetFlag(), PluginFlag(), JsonFlag()},
      .examples = {"check game.yaml", "check game.yaml --set cost.R.evader=-0.5 --json"},
      .run = RunCheck};
}

}  // namespace lqgame::cli
