#include <fmt/format.h>

#include "analysis/local.h"
#include "analysis/penalty.h"
#include "analysis/saddle.h"
#include "lqgame/diagnosis.h"
#include "lqgame/solvability.h"

namespace lqgame {
namespace {

using Verdict = Finding::Verdict;

/// Completes a finding on whether B reaches every mode of A that outgrows the discount.
Finding FindModes(Finding finding, const Game& game, const Matrix& A, const Matrix& B,
                  const std::string& subject, const std::string& verb) {
  if (game.finite()) {
    finding.explanation = "not needed on a finite horizon";
    return finding;
  }
  finding.modes = UnmovedModes(game, A, B);
  finding.verdict = finding.modes.empty() ? Verdict::kHolds : Verdict::kFails;
  finding.explanation = finding.modes.empty()
                            ? fmt::format("{} can {} every unstable mode", subject, verb)
                            : fmt::format("{} cannot {}", subject, verb);
  for (const Mode& mode : finding.modes) {
    finding.explanation += (&mode == &finding.modes.front() ? " " : " or ") + ToString(mode);
  }
  if (game.has_multiplicative_noise()) finding.explanation += " (multiplicative noise aside)";
  return finding;
}

Finding Stabilizability(const Game& game) {
  const Model& model = game.model();
  const bool alone = game.zero_sum();
  return FindModes({"stabilisable", alone ? game.player(0).name : ""}, game, model.A,
                   Columns(model.B, StabilizingInputs(game)),
                   alone ? "its input" : "the inputs together", "move");
}

Finding Detectability(const Game& game, const Player& player) {
  if (player.sees_state) return {"detectable", player.name, Verdict::kHolds, "it sees the state"};
  const Model& model = game.model();
  return FindModes({"detectable", player.name}, game, model.A.transpose(),
                   Rows(model.C, player.readings).transpose(), "its sensor", "see");
}

bool HasValue(const Game& game) {
  return game.finite() ? !FindBreakdown(game) : HasStationaryValue(game);
}

std::string WhyNoThreshold(const Game& game) {
  if (!game.zero_sum()) return "a general-sum game has equilibria, not a value";
  if (game.num_players() < 2) return "the game has no maximiser";
  if (game.has_multiplicative_noise()) return "not computed with multiplicative noise";
  return "";
}

Finding FullInformationValue(const Game& game, GameDiagnosis& diagnosis) {
  Finding finding{.property = "full-information value", .explanation = WhyNoThreshold(game)};
  if (!finding.explanation.empty()) return finding;

  finding.verdict = HasValue(game) ? Verdict::kHolds : Verdict::kFails;
  diagnosis.penalty_factor = CriticalPenaltyFactor(game, 1, HasValue);
  const std::string& name = game.player(1).name;
  if (!diagnosis.penalty_factor) {
    finding.explanation = fmt::format("no multiple of the penalty of {} gives one", name);
    return finding;
  }
  const double factor = *diagnosis.penalty_factor;
  if (const std::optional<double> r = ScalarPenalty(game, 1)) {
    diagnosis.critical_penalty = *r * factor + 0.0;
  }
  finding.explanation = factor == 0 ? fmt::format("it exists however small the penalty of {}", name)
                                    : fmt::format("it exists when the penalty of {} is {}", name,
                                                  DescribePenaltyFactor(game, 1, factor));
  return finding;
}

}  // namespace

GameDiagnosis DiagnoseGame(const Game& game) {
  if (game.nonlinear() != nullptr) return DiagnoseNonlinearGame(game);
  GameDiagnosis diagnosis;
  diagnosis.findings.push_back(Stabilizability(game));
  for (const Player& player : game.players()) {
    diagnosis.findings.push_back(Detectability(game, player));
  }
  diagnosis.findings.push_back(FullInformationValue(game, diagnosis));
  return diagnosis;
}

}  // namespace lqgame
