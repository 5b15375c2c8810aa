// The maximiser's policy iteration, after Lanzon, Feng, Anderson and Rotkowitz (IEEE Transactions
// on Automatic Control 53, 2008). The minimiser's best reply to a policy u₂ = K₂ x is a convex
// problem, whose cost-to-go is below that of every bounded strategy. These lower bounds rise. If
// under one of them an input earns more than its penalty, it does so against every strategy.
#include "convex/unbounded.h"

#include "analysis/regulator.h"
#include "analysis/semidefinite.h"
#include "convex/state_feedback.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// The rise is quadratic near its end, and takes about 30 steps within 1e-8 of the least penalty.
constexpr int kMaxRises = 100;
/// A rise of this share is the end.
constexpr double kSettledRise = 1e-10;
/// What a lower bound may miss its inequality by, relative to the terms that cancel in it.
constexpr double kDissipationSlack = 1e-11;
/// A diagonal entry of this share of the largest is round-off.
constexpr double kRoundOffShare = 1e-15;

Vector WithFloor(const Vector& sizes, double share) {
  return share * sizes.array() + kRoundOffShare * sizes.maxCoeff();
}

/// The map from (x, u₁) to (x, u₁, K₂ x), for the K₂ of the step's saddle point. Unlike the
/// square's own policy, that stays moderate as the penalty runs out.
Matrix SaddlePolicy(const CompletedSquare& square) {
  const Range x{0, square.dynamics.rows()}, u1{x.size, square.weights.rows() - x.size};
  const Range u2{x.size + u1.size, square.policy.rows()};
  Matrix K1 = -Block(square.weights, u1, x);
  SolveSemidefiniteInPlace(Block(square.weights, u1, u1), K1);
  Matrix policy = Matrix::Identity(u2.start + u2.size, u2.start);
  Block(policy, u2, x) = Columns(square.policy, x) + Product(Columns(square.policy, u1), K1);
  return policy;
}

/// StepBalance against the policy, with each of the game's weights raised by `slack` of the terms
/// beside it. A share of the result's own terms would let a large policy hide an error.
Matrix BalanceAgainst(const Game& game, const Matrix& policy, const Matrix& P, double slack) {
  Vector terms = StepWeights(game).diagonal().cwiseAbs();
  terms += Congruence(StepDynamics(game).transpose(), P).diagonal().cwiseAbs();
  terms.head(P.rows()) += P.diagonal().cwiseAbs();
  Matrix balance = StepBalance(game, P);
  if (slack > 0) balance.diagonal() += WithFloor(terms, slack);
  return Congruence(policy.transpose(), balance);
}

/// The minimiser's best reply to a policy against which P is a lower bound. Its cost-to-go is the
/// rise above P.
Regulator BestReply(const Game& game, const Matrix& policy, const Matrix& P) {
  // The weights are semidefinite but for round-off, which must not pass for a real gain.
  Matrix weights = BalanceAgainst(game, policy, P, 0);
  for (double slack = kRoundOffShare; slack < kDissipationSlack / 2 && !IsSemidefinite(weights);
       slack *= 10) {
    weights = BalanceAgainst(game, policy, P, slack);
  }
  const Range x{0, P.rows()}, u1{x.size, game.player(0).inputs.size};
  const Matrix dynamics = Product(StepDynamics(game), policy);
  const Cost cost{Block(weights, x, x), Block(weights, x, u1), Block(weights, u1, u1)};
  return Regulate({.A = Columns(dynamics, x), .B = Columns(dynamics, u1), .costs = {cost}}, 1);
}

/// Whether no step against the policy costs less than the fall in P. Then no stabilising strategy
/// costs less than P, whatever solver proposed it.
bool IsLowerBound(const Game& game, const Matrix& policy, const Matrix& P) {
  const Matrix balance = BalanceAgainst(game, policy, P, kDissipationSlack);
  return balance.allFinite() && IsDefinite(balance);
}

/// Whether some constant input of the maximiser pays, whatever constant input answers it. With an
/// integrator that the cost does not see, such as under a bias on a reading, the lower bounds start
/// from round-off and may never get going.
bool ConstantInputPays(const Game& game) {
  const Index n = game.num_states(), m1 = game.player(0).inputs.size;
  const Index m2 = game.num_inputs() - m1;
  const Matrix dynamics = StepDynamics(game), weights = StepWeights(game);
  const Matrix A = dynamics.leftCols(n), B1 = dynamics.middleCols(n, m1);
  // With u₁ = K x + δ for any stabilising K, each (u₂, δ) holds one state.
  const RiccatiSolution any = SolveRiccati(A, B1, Matrix::Identity(n, n), Matrix::Identity(m1, m1));
  if (!any) return false;
  Matrix held = Matrix::Zero(n + m1 + m2, m2 + m1);  // From (u₂, δ) to (x, δ, u₂).
  held.topRows(n) << dynamics.rightCols(m2), B1;
  held.block(n, m2, m1, m1).setIdentity();
  held.bottomLeftCorner(m2, m2).setIdentity();
  const Matrix decay = Matrix::Identity(n, n) - A - Product(B1, any.K);
  if (!SolveInPlace(decay, held.topRows(n))) return false;
  Matrix feedback = Matrix::Identity(held.rows(), held.rows());  // On to (x, u₁, u₂).
  feedback.block(n, 0, m1, n) = any.K;

  Matrix form = Congruence(Product(feedback, held).transpose(), weights);
  const Matrix sizes = Product(Matrix(feedback.cwiseAbs()), Matrix(held.cwiseAbs()));
  const Vector terms = Congruence(sizes.transpose(), Matrix(weights.cwiseAbs())).diagonal();
  form.diagonal().head(m2) -= kDissipationSlack * terms.head(m2);
  form.diagonal().tail(m1) += kRoundOffShare * terms.tail(m1);
  const Matrix own = form.bottomRightCorner(m1, m1);
  if (!form.allFinite() || !IsSemidefinite(own)) return false;
  Matrix answer = form.bottomLeftCorner(m1, m2);
  SolveSemidefiniteInPlace(own, answer);
  return !IsSemidefinite(Congruence(answer.transpose(), own) - form.topLeftCorner(m2, m2));
}

}  // namespace

bool ProveUnbounded(const Game& game) {
  if (ConstantInputPays(game)) return true;
  Matrix P = Matrix::Zero(game.num_states(), game.num_states());
  for (int step = 0; step < kMaxRises; ++step) {
    CheckInterrupt();
    const std::optional<CompletedSquare> square = CompleteSquare(game, P);
    if (!square) return true;
    const Matrix policy = SaddlePolicy(*square);
    const Regulator reply = BestReply(game, policy, P);
    // Later policies are large enough for round-off to mimic a mode that cannot be moved.
    if (!reply.solved()) return step == 0 && reply.verdict == Regulator::Verdict::kUnstabilizable;
    const Matrix& rise = reply.riccati.P;
    P += rise;
    if (!IsLowerBound(game, policy, P)) return false;
    const Vector settled = WithFloor(P.diagonal().cwiseAbs(), kSettledRise);
    if ((rise.diagonal().array() <= settled.array()).all()) return false;
  }
  return false;
}

}  // namespace lqgame
