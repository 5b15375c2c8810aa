// The baseline in which the first player is alone: its best response to idle others.
#include <fmt/format.h>

#include "lqgame/analysis.h"
#include "lqgame/interrupt.h"
#include "lqgame/method.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

// A best response settles for the infimum where no stationary strategy attains it. A solution may
// not, so this refuses such games.
void CheckStationary(const Game& game, Details* details) {
  const Player& player = game.player(0);
  const RiccatiSolution control = SolveAlone(game);
  const RiccatiSolution filter = player.sees_state ? RiccatiSolution{.failure = {}}
                                                   : SolveFilter(game, player, game.model().A);
  if (!control || !filter) {
    RequireWellPosed(game);
    RequireNoIdleModes(game);
  }
  if (game.has_multiplicative_noise()) return;
  if (control) details->matrices["P"] = control.P;
  if (filter.P.size() > 0 && filter) details->matrices["Sigma"] = filter.P;
}

// The M of the corrected estimate z + M (y − C z), where z has the error covariance Σ.
Matrix CorrectorGain(const Model& model, Range readings, const Matrix& Sigma) {
  const auto C = Rows(model.C, readings);
  Matrix gain = Product(C, Sigma);
  SolveSemidefiniteInPlace(Matrix(Block(model.V, readings, readings) + Congruence(C, Sigma)), gain);
  return gain.transpose();
}

// The same at each step of a predictor with the gains L, whose error is e' = (A − L C) e + w − L v.
Schedule<Matrix> CorrectorGains(const Game& game, const Schedule<Matrix>& L) {
  const Range readings = game.player(0).readings;
  std::vector<Matrix> gains;
  Matrix Sigma = game.X0();
  for (int t = 0; t < game.horizon(); ++t) {
    CheckInterrupt();
    const Model& model = game.model(t);
    gains.push_back(CorrectorGain(model, readings, Sigma));
    Matrix next = model.W + Congruence(L[t], Block(model.V, readings, readings));
    MultiplyAdd(L[t], Columns(model.S, readings).transpose(), next, -2);
    Symmetrize(next);
    AddCongruence(Matrix(model.A - Product(L[t], Rows(model.C, readings))), Sigma, next);
    Sigma = std::move(next);
  }
  return Schedule<Matrix>::Steps(std::move(gains));
}

void AddGains(const Game& game, const Strategy& strategy, Details* details) {
  auto& matrices = details->matrices;
  const Player& player = game.player(0);
  matrices["K." + player.name] = strategy.reads_state ? strategy.D : strategy.H;
  if (strategy.reads_state) return;
  matrices["L." + player.name] = strategy.G;
  if (const auto Sigma = matrices.find("Sigma"); Sigma != matrices.end()) {
    matrices["M." + player.name] = CorrectorGain(game.model(), player.readings, Sigma->second[0]);
  } else if (game.finite() && !game.has_multiplicative_noise()) {
    matrices["M." + player.name] = CorrectorGains(game, strategy.G);
  }
}

class Lqg final : public Method {
  Solution DoSolve(const Game& game, const IterationCallback& /*callback*/) override {
    const std::string& name = game.player(0).name;
    Solution solution{.strategies = IdleProfile(game)};
    if (!game.finite()) CheckStationary(game, &solution.details);
    Response response = BestResponse(game, solution.strategies, 0);
    if (!response.bounded) {
      throw SolveError(
          response.cost < 0 ? Status::kUnbounded : Status::kDiverged,
          fmt::format("even alone, '{}' has no best strategy: {}. Check its weights Q, "
                      "N and R, and 'lqgame check'",
                      name, response.reason));
    }
    solution.strategies[0] = std::move(response.strategy);
    AddGains(game, solution.strategies[0], &solution.details);
    solution.summary = {
        .status = Status::kConverged,
        .message = fmt::format("the best strategy of '{}' while no one else acts", name),
        .iterations = 1,
        .history = {{.number = 1}}};
    return solution;
  }
};

PluginInfo Describe() {
  return {.name = "lqg",
          .summary = "A baseline: the first player's LQG strategy, with the others idle.",
          .factory = MakeFactory<Lqg>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
