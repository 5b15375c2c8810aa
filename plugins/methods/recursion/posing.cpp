#include "methods/recursion/posing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"

namespace lqgame::plugins {
namespace {

// A discount γ is the same as the dynamics times √γ.
Matrix Discounted(const Game& game, const Matrix& M) { return std::sqrt(game.discount()) * M; }

// The modes that B cannot move, or only those of them on the unit circle.
std::string ListModes(const Game& game, const Matrix& A, const Matrix& B, bool on_circle = false) {
  std::string list;
  for (Mode& mode : UnstabilizableModes(Discounted(game, A), B)) {
    if (on_circle && std::abs(mode.eigenvalue) > 1 + 1e-7) continue;
    mode.eigenvalue /= std::sqrt(game.discount());
    list += (list.empty() ? "the mode with " : " or that with ") + ToString(mode);
  }
  return list;
}

Matrix FilterNoise(const Game& game) {
  return game.discount() * game.model().W + (1 - game.discount()) * game.X0();
}

RiccatiSolution SolveForInputs(const Game& game, Range inputs) {
  const Model& model = game.model();
  const Cost& cost = model.costs[0];
  return SolveRiccati(Discounted(game, model.A), Discounted(game, Columns(model.B, inputs)), cost.Q,
                      Block(cost.R, inputs, inputs), Columns(cost.N, inputs));
}

void RequireCurvature(const Player& player, RiccatiSolution* solution) {
  if (!*solution) return;
  if (IsDefinite(Block(solution->curvature, player.inputs, player.inputs), player.sign)) return;
  solution->failure = fmt::format("R + B'PB is not {} definite for '{}'",
                                  player.sign > 0 ? "positive" : "negative", player.name);
}

}  // namespace

std::string SignRefusal(const Game& game) {
  if (!game.zero_sum() || game.num_players() < 2) return {};
  const Player& maximizer = game.player(1);
  if (!IsDefinite(Block(game.model().costs[0].R, maximizer.inputs, maximizer.inputs))) return {};
  return fmt::format(
      "cost.R.{0} is positive, but '{0}' maximises the cost, so by the sign "
      "convention its penalty is negative: write -8 for a penalty of 8",
      maximizer.name);
}

void RequireWellPosed(const Game& game) {
  if (game.finite()) return;
  const Model& model = game.model();
  const Player& first = game.player(0);
  const bool alone = game.zero_sum();
  const std::string who = alone ? fmt::format("'{}' cannot", first.name) : "no player can";
  const Range inputs = alone ? first.inputs : Range{0, game.num_inputs()};
  if (const auto modes = ListModes(game, model.A, Columns(model.B, inputs)); !modes.empty()) {
    throw InputError(fmt::format("the game is not stabilizable: {} move {}", who, modes));
  }
  if (alone ? first.sees_state : std::ranges::any_of(game.players(), &Player::sees_state)) return;
  const Matrix C = Rows(model.C, alone ? first.readings : Range{0, game.num_readings()});
  if (const auto modes = ListModes(game, model.A.transpose(), C.transpose()); !modes.empty()) {
    throw InputError(fmt::format("the game is not detectable: {} see {}", who, modes));
  }
}

void RequireNoIdleModes(const Game& game) {
  const Model& model = game.model();
  const Cost& cost = model.costs[0];
  const Player& first = game.player(0);
  if (const auto modes = ListModes(game, model.A.transpose(), cost.Q, true);
      !modes.empty() && !SolveAlone(game)) {
    throw InputError(
        fmt::format("the game is not detectable through its cost: Q does not see {}, "
                    "which is on the unit circle, so no stabilising gain is best. Give "
                    "those states a weight, or the game a discount",
                    modes));
  }
  if (first.sees_state) return;
  if (const auto modes = ListModes(game, model.A, FilterNoise(game), true); !modes.empty()) {
    throw InputError(
        fmt::format("no noise excites {}, which is on the unit circle, so no stable "
                    "filter is best. Give those states some noise in W, or the game a "
                    "discount",
                    modes));
  }
}

RiccatiSolution SolveAlone(const Game& game) {
  RiccatiSolution solution = SolveForInputs(game, game.player(0).inputs);
  RequireCurvature(game.player(0), &solution);
  return solution;
}

RiccatiSolution SolveSaddle(const Game& game) {
  RiccatiSolution solution = SolveForInputs(game, {0, game.num_inputs()});
  for (const Player& player : game.players()) RequireCurvature(player, &solution);
  // Past the least penalty that gives a value, a stabilising solution can return.
  if (solution && game.num_players() > 1 && !MinimizerStabilizes(game, solution.K)) {
    solution.failure = "the minimiser's gain is stabilising only with the maximiser's help";
  }
  return solution;
}

RiccatiSolution SolveFilter(const Game& game, const Player& player, const Matrix& A) {
  const Model& model = game.model();
  return SolveRiccati(
      Discounted(game, A.transpose()), Discounted(game, Rows(model.C, player.readings).transpose()),
      FilterNoise(game), game.discount() * Block(model.V, player.readings, player.readings));
}

bool MinimizerStabilizes(const Game& game, const Matrix& K) {
  const Range inputs = game.player(0).inputs;
  Matrix closed = game.model().A;
  MultiplyAdd(Columns(game.model().B, inputs), Rows(K, inputs), closed);
  return IsStable(Discounted(game, closed));
}

}  // namespace lqgame::plugins
