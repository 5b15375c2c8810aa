#include "convex/state_feedback.h"

#include <cmath>

#include "analysis/semidefinite.h"
#include "lqgame/solvability.h"

namespace lqgame {

Matrix StepWeights(const Game& game) {
  const Cost& cost = game.model().costs[0];
  return JoinWeights(cost.Q, cost.N, cost.R);
}

Matrix StepDynamics(const Game& game) {
  Matrix dynamics(game.num_states(), game.num_states() + game.num_inputs());
  dynamics << game.model().A, game.model().B;
  return std::sqrt(game.discount()) * dynamics;
}

Matrix StepBalance(const Game& game, const Matrix& P) {
  Matrix balance = StepWeights(game);
  AddCongruence(StepDynamics(game).transpose(), P, balance);
  balance.topLeftCorner(P.rows(), P.cols()) -= P;
  return balance;
}

std::optional<CompletedSquare> CompleteSquare(const Game& game, const Matrix& P) {
  const Range u2{game.num_states() + game.player(1).inputs.start, game.player(1).inputs.size};
  const Range s{0, u2.start};
  const Matrix dynamics = StepDynamics(game);
  const Matrix balance = StepBalance(game, P);
  CompletedSquare square{.weights = Block(balance, s, s),
                         .policy = Block(balance, u2, s),
                         .penalty = -Block(balance, u2, u2),
                         .dynamics = Columns(dynamics, s)};
  if (!IsDefinite(square.penalty) || !SolveInPlace(square.penalty, square.policy)) return {};
  AddCongruence(square.policy.transpose(), square.penalty, square.weights);
  MultiplyAdd(Columns(dynamics, u2), square.policy, square.dynamics);
  return square;
}

RiccatiSolution SolveStateFeedback(const Game& game) {
  RiccatiSolution saddle = SolveSaddlePoint(game);
  if (!saddle) return saddle;
  const Range u1 = game.player(0).inputs;
  const Matrix closed = game.model().A + Product(Columns(game.model().B, u1), Rows(saddle.K, u1));
  if (!IsStable(std::sqrt(game.discount()) * closed)) {
    saddle.failure = "the minimiser's gain is stabilising only with the maximiser's help";
  }
  return saddle;
}

}  // namespace lqgame
