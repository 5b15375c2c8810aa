#include <fmt/format.h>

#include <cmath>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/text_output.h"
#include "lqgame/io.h"
#include "lqgame/json_reports.h"

namespace lqgame::cli {
namespace {

using Diagnoses = std::map<std::string, PayoffDiagnosis>;

/// Of the strategies alone: nothing that a file claims of them is carried over.
Result Assess(const Game& game, Profile strategies) {
  Result result{
      .game = game.name(), .version = std::string(Version()), .zero_sum = game.zero_sum()};
  for (const Player& player : game.players()) result.players.push_back(player.name);
  result.costs = Evaluate(game, strategies).costs;
  result.certificate = Certify(game, strategies);
  result.strategies = std::move(strategies);
  return result;
}

bool Stable(const Result& result) { return std::isfinite(result.cost()); }

/// Of each player whose best response has no finite cost.
Diagnoses Diagnose(const Game& game, const Result& result) {
  Diagnoses diagnoses;
  if (!result.certificate || game.nonlinear() != nullptr) return diagnoses;
  for (int i = 0; i < game.num_players(); ++i) {
    if (std::isfinite(result.certificate->regret.at(i))) continue;
    try {
      PayoffDiagnosis diagnosis = DiagnosePayoff(game, result.strategies, i);
      if (!diagnosis.bounded) diagnoses[game.player(i).name] = std::move(diagnosis);
    } catch (const SolveError&) {
      // The certificate's warning says what is known.
    }
  }
  return diagnoses;
}

std::string CertifyReport(const Game& game, const Result& result, const Diagnoses& diagnoses) {
  Listing rows = {GameRow(game)};
  AddOutcome(game, result, &rows);
  std::string report = Align(rows, LongLines::kKeep);
  for (const auto& [player, diagnosis] : diagnoses)
    report += '\n' + Paragraph(diagnosis.explanation);
  return report;
}

void SaveResponse(const Game& game, Profile strategies, int player, const std::string& file) {
  const std::string& name = game.player(player).name;
  Response response = BestResponse(game, strategies, player);
  if (!response.bounded) {
    throw SolveError(Status::kUnbounded,
                     fmt::format("{} has no best response to save: {}", name, response.reason));
  }
  strategies.at(player) = std::move(response.strategy);
  Result result = Assess(game, std::move(strategies));
  result.method.name = "certify";
  result.summary = {Status::kConverged, fmt::format("{} plays its best response", name)};
  WriteResult(result, file);
}

ExitStatus RunCertify(const Arguments& arguments) {
  const std::optional<std::string> responder = arguments.Value("save-response");
  if (responder.has_value() != arguments.Has("output")) {
    throw UsageError("--save-response PLAYER and -o FILE go together");
  }
  const auto [game, inputs] = LoadInputs(arguments);
  const int player = responder ? FindPlayer(game, *responder) : 0;
  const std::optional<std::string> output = OutputFile(arguments, {".json", ".mat"}, inputs);

  const Result result = Assess(game, LoadResult(arguments, game).strategies);
  const Diagnoses diagnoses = Diagnose(game, result);

  Print(arguments.Has("json") ? CertificateJson(result, diagnoses)
                              : CertifyReport(game, result, diagnoses));
  if (result.certificate) {
    for (const std::string& warning : result.certificate->warnings) Warn(warning);
  }
  if (output) SaveResponse(game, result.strategies, player, *output);
  if (!Stable(result)) {
    throw SolveError(Status::kUnbounded, "these strategies do not keep the loop stable");
  }
  return kSuccess;
}

}  // namespace

Command CertifyCommand() {
  return {
      .name = "certify",
      .operands = {"GAME", "RESULT"},
      .summary = "Measure how far saved strategies are from an equilibrium.",
      .description =
          "Computes the exact cost and the certificate of the strategies in a result file. If a "
          "player can gain without bound, it says at which frequency and in which direction, "
          "and what penalty would stop it.",
      .flags = {SetFlag(),
                JsonFlag(),
                PluginFlag(),
                {"save-response", "PLAYER",
                 "Save a result in which this player plays its best response."},
                {"output", "FILE", "Where to save it, as .json or .mat.", 'o'}},
      .examples = {"certify game.yaml result.json",
                   "certify game.yaml result.json --set players.pursuer.V=2 --json",
                   "certify game.yaml result.json --save-response evader -o exploited.json"},
      .run = RunCertify};
}

}  // namespace lqgame::cli
