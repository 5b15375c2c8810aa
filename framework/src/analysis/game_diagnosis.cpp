#include <fmt/format.h>

#include <cmath>

#include "analysis/penalty.h"
#include "lqgame/diagnosis.h"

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
  const double root = std::sqrt(game.discount());
  finding.modes = UnstabilizableModes(root * A, B);
  finding.verdict = finding.modes.empty() ? Verdict::kHolds : Verdict::kFails;
  finding.explanation = finding.modes.empty()
                            ? fmt::format("{} can {} every unstable mode", subject, verb)
                            : fmt::format("{} cannot {}", subject, verb);
  for (Mode& mode : finding.modes) {
    mode.eigenvalue /= root;
    finding.explanation += (&mode == &finding.modes.front() ? " " : " or ") + ToString(mode);
  }
  if (game.has_multiplicative_noise()) finding.explanation += " (multiplicative noise aside)";
  return finding;
}

/// A minimiser must stabilise the loop alone. Players with costs of their own may do it together.
Finding Stabilizability(const Game& game) {
  const Model& model = game.model();
  if (!game.zero_sum()) {
    return FindModes({"stabilisable"}, game, model.A, model.B, "the inputs together", "move");
  }
  const Player& minimizer = game.player(0);
  return FindModes({"stabilisable", minimizer.name}, game, model.A,
                   Columns(model.B, minimizer.inputs), "its input", "move");
}

Finding Detectability(const Game& game, const Player& player) {
  if (player.sees_state) return {"detectable", player.name, Verdict::kHolds, "it sees the state"};
  const Model& model = game.model();
  return FindModes({"detectable", player.name}, game, model.A.transpose(),
                   Rows(model.C, player.readings).transpose(), "its sensor", "see");
}

/// Whether R + BᵀPB is convex for the minimiser and concave for the maximiser.
bool IsSaddle(const Game& game, const Matrix& curvature) {
  for (const Player& player : game.players()) {
    if (!IsDefinite(Block(curvature, player.inputs, player.inputs), player.sign)) return false;
  }
  return true;
}

bool HasFiniteValue(const Game& game) {
  Matrix P = game.final_costs()[0].Q;
  for (int t = game.horizon() - 1; t >= 0; --t) {
    const Model& model = game.model(t);
    const Cost& cost = model.costs[0];
    P *= game.discount();
    const Matrix curvature = cost.R + Congruence(model.B.transpose(), P);
    const Matrix coupling = cost.N + Product(model.A.transpose(), Product(P, model.B));
    Matrix gain = coupling.transpose();
    if (!IsSaddle(game, curvature) || !SolveInPlace(curvature, gain)) return false;
    P = cost.Q + Congruence(model.A.transpose(), P) - Product(coupling, gain);
    Symmetrize(P);
  }
  return P.allFinite();
}

bool HasStationaryValue(const Game& game) {
  const Model& model = game.model();
  const Cost& cost = model.costs[0];
  const double root = std::sqrt(game.discount());
  const Matrix A = root * model.A, B = root * model.B;
  const RiccatiSolution saddle = SolveRiccati(A, B, cost.Q, cost.R, cost.N);
  if (!saddle || !IsSaddle(game, saddle.curvature)) return false;
  // Past the threshold a stabilising solution can return, but it needs the maximiser's help.
  const Range inputs = game.player(0).inputs;
  return SpectralRadius(A + Product(Columns(B, inputs), Rows(saddle.K, inputs))) < 1;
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

  const auto has_value = game.finite() ? HasFiniteValue : HasStationaryValue;
  finding.verdict = has_value(game) ? Verdict::kHolds : Verdict::kFails;
  diagnosis.penalty_factor = CriticalPenaltyFactor(game, 1, has_value);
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
  GameDiagnosis diagnosis;
  diagnosis.findings.push_back(Stabilizability(game));
  for (const Player& player : game.players()) {
    diagnosis.findings.push_back(Detectability(game, player));
  }
  diagnosis.findings.push_back(FullInformationValue(game, diagnosis));
  return diagnosis;
}

}  // namespace lqgame
