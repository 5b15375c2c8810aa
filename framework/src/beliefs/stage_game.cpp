#include <fmt/format.h>

#include "analysis/semidefinite.h"
#include "lqgame/controller.h"
#include "lqgame/linear_algebra.h"
#include "numerics/scratch.h"

namespace lqgame {
namespace {

[[noreturn]] void ThrowIndefinite(const Player& player, const Matrix& curvature) {
  const bool maximizes = player.sign < 0;
  if (!curvature.allFinite()) throw SolveError(Status::kDiverged, "the cost-to-go overflows");
  if (IsSemidefinite(player.sign * curvature)) {
    throw SolveError(Status::kDiverged,
                     fmt::format("'{}' has no unique best input: its R + B'PB is singular, so some "
                                 "input needs a penalty",
                                 player.name));
  }
  const Vector eigenvalues = DecomposeSymmetric(curvature).values;
  throw SolveError(
      Status::kUnbounded,
      fmt::format("the payoff of '{}' is unbounded in its own input: R + B'PB must be {} definite, "
                  "but has the eigenvalue {:.4g}",
                  player.name, maximizes ? "negative" : "positive",
                  maximizes ? eigenvalues.maxCoeff() : eigenvalues.minCoeff()));
}

}  // namespace

// Each player's rows of  (R + BᵀPB) [K k] = −[Nᵀ + BᵀPA,  r + Bᵀ(P c + p)]  come from its own
// objective. Only the columns of A that act on x count, since every error is expected to be zero.
void StageGame::Solve(const StepContext& context, const JointDynamics& dynamics,
                      const std::vector<CostToGo>& next, Gains* gains) {
  const auto& [game, model, t] = context;
  const Index n = game.num_states();
  const Index m = game.num_inputs();
  BtP_.resize(m, dynamics.A.rows());
  curvature_.resize(m, m);
  solution_.resize(m, game.affine() ? n + 1 : n);
  for (std::size_t i = 0; i < next.size(); ++i) {
    const Range rows = game.zero_sum() ? Range{0, m} : game.players()[i].inputs;
    const Cost& cost = model.costs[i];
    const auto B = Columns(dynamics.B, rows);
    Multiply(B.transpose(), next[i].P, Rows(BtP_, rows));
    numerics::Copy(Rows(cost.R, rows), Rows(curvature_, rows));
    numerics::Copy(Columns(cost.N, rows).transpose(), Block(solution_, rows, {0, n}));
    if (!game.affine()) continue;
    Block(solution_, rows, {n, 1}) = Rows(cost.r, rows);
    MultiplyAdd(B.transpose(), next[i].p, Block(solution_, rows, {n, 1}));
  }
  MultiplyAdd(BtP_, dynamics.B, curvature_);
  MultiplyAdd(BtP_, dynamics.A.leftCols(n), solution_.leftCols(n));
  if (game.affine()) MultiplyAdd(BtP_, dynamics.c, solution_.col(n));

  for (const Player& player : game.players()) {
    const auto own = Block(curvature_, player.inputs, player.inputs);
    if (!IsDefinite(own, player.sign)) ThrowIndefinite(player, own);
  }
  if (!SolveInPlace(curvature_, solution_)) {
    throw SolveError(Status::kDiverged,
                     "the players' first-order conditions are singular, so the "
                     "game of this step has no unique equilibrium");
  }
  gains->K = -solution_.leftCols(n);
  gains->k.setZero(m);
  if (game.affine()) gains->k -= solution_.col(n);
}

void StageGame::Evaluate(const StepContext& context, const JointDynamics& dynamics,
                         const std::vector<CostToGo>& next, const Matrix& joint_gain,
                         const Vector& k, std::vector<CostToGo>* cost_to_go, Matrix* transition) {
  const auto& [game, model, t] = context;
  const Index n = game.num_states();
  const Index size = dynamics.A.rows();
  *transition = dynamics.A;
  MultiplyAdd(dynamics.B, joint_gain, *transition);
  cost_to_go->resize(next.size());
  weighted_gain_.resize(joint_gain.rows(), size);
  for (std::size_t i = 0; i < next.size(); ++i) {
    const Cost& cost = model.costs[i];
    auto& [P, p] = (*cost_to_go)[i];
    // Once symmetrised, 𝐊ᵀ(R 𝐊 + 2 Nᵀ) is 𝐊ᵀR 𝐊 + N 𝐊 + 𝐊ᵀNᵀ.
    Multiply(cost.R, joint_gain, weighted_gain_);
    weighted_gain_.leftCols(n) += 2 * cost.N.transpose();
    P.resize(size, size);
    Multiply(joint_gain.transpose(), weighted_gain_, P);
    numerics::Add(cost.Q, P.topLeftCorner(n, n));
    Symmetrize(P);
    AddCongruence(transition->transpose(), next[i].P, P);

    p.setZero(size);
    if (!game.affine()) continue;
    drift_ = dynamics.c;
    MultiplyAdd(dynamics.B, k, drift_);
    slope_ = next[i].p;
    MultiplyAdd(next[i].P, drift_, slope_);
    input_slope_ = cost.r;
    MultiplyAdd(cost.R, k, input_slope_);
    p.head(n) = cost.q;
    MultiplyAdd(cost.N, k, p.head(n));
    MultiplyAdd(joint_gain.transpose(), input_slope_, p);
    MultiplyAdd(transition->transpose(), slope_, p);
  }
}

}  // namespace lqgame
