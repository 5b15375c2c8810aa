// What can be said of a nonlinear game before it is solved, along the path of zero inputs.
#include <fmt/format.h>

#include "analysis/local.h"
#include "analysis/local/loop_expansion.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

using Verdict = Finding::Verdict;

// Only the stage cost's own curvature counts. That of the dynamics changes as the path does.
Finding CheckPenalty(const Discretization& equations, const Matrix& signals, const Player& player) {
  const Game& game = equations.game();
  Finding finding{.property = "inputs penalised", .player = player.name};
  Matrix penalty = Matrix::Zero(player.inputs.size, player.inputs.size);
  Cost cost;
  for (int t = 0; t < game.horizon(); ++t) {
    if (equations.SetWeights(t, signals.col(t), player.objective, Vector::Zero(game.num_states()),
                             &cost)) {
      penalty += player.sign * Block(cost.R, player.inputs, player.inputs);
    }
  }
  if (IsDefinite(penalty)) {
    finding.verdict = Verdict::kHolds;
    finding.explanation = "its stage cost curves against each of its inputs";
  } else if (penalty.diagonal().minCoeff() < 0) {
    finding.verdict = Verdict::kFails;
    finding.explanation = fmt::format("its stage cost rewards a large input; a {} needs {} weights",
                                      player.sign > 0 ? "minimiser" : "maximiser",
                                      player.sign > 0 ? "positive" : "negative");
  } else {
    finding.explanation = "its stage cost leaves an input free, so the states' costs must hold it";
  }
  return finding;
}

}  // namespace

GameDiagnosis DiagnoseNonlinearGame(const Game& game) {
  const Discretization equations(game);
  const Profile idle = IdleProfile(game);
  const nonlinear::TrueLoop loop(equations, idle);
  GameDiagnosis diagnosis{{{.property = "defined at the start"}}};
  try {
    const nonlinear::LoopExpansion expansion(loop);
    expansion.LinearGame();
    diagnosis.findings[0].verdict = Verdict::kHolds;
    diagnosis.findings[0].explanation =
        "every formula and its derivatives are finite along the path of zero inputs; kinks are not "
        "looked for";
    for (const Player& player : game.players()) {
      diagnosis.findings.push_back(CheckPenalty(equations, expansion.path().signals, player));
    }
  } catch (const SolveError& error) {
    diagnosis.findings[0].verdict = Verdict::kFails;
    diagnosis.findings[0].explanation = fmt::format("with zero inputs, {}", error.what());
  }
  return diagnosis;
}

}  // namespace lqgame
