// Proof that a stationary zero-sum game has no value.
//
// A maximiser who stays idle is sure of xᵀP₀x, the minimiser's best against that. Let it play for T
// steps first. Then it is sure of P_T, the Riccati recursion from P₀, which cannot fall as T grows
// unless, at some step, the maximiser's payoff is unbounded in its own input. So a fall, or a wrong
// curvature, at any T is proof. Doubling T reaches any time scale in a few dozen steps.
#include "analysis/no_value.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/semidefinite.h"
#include "numerics/riccati.h"

namespace lqgame {
namespace {

// An eigenvalue has the wrong sign beyond doubt if it exceeds this share of the terms behind it.
constexpr double kBeyondRoundOff = 1e-7;

bool HasNegativeDirection(Matrix M, const Vector& term_sizes) {
  if (!M.allFinite()) return false;
  const double least = kBeyondRoundOff * term_sizes.maxCoeff();
  M.diagonal() += kBeyondRoundOff * term_sizes.cwiseMax(least);
  return least > 0 && !IsDefinite(M);
}

// A lower bound on the minimiser's cost-to-go against an idle maximiser. The cost must be convex:
// then further noise only adds to it, and the minimiser has nothing to gain by an unstable loop.
std::optional<Matrix> CostAgainstIdle(const Game& game, const numerics::RiccatiEquation& both) {
  const Range inputs = game.player(0).inputs;
  const Matrix R = Block(both.R, inputs, inputs), N = Columns(both.N, inputs);
  if (!IsSemidefinite(JoinWeights(both.Q, N, R))) return {};
  RiccatiSolution alone = SolveRiccati(both.A, Columns(both.B, inputs), both.Q, R, N);
  if (alone && IsDefinite(alone.curvature)) return std::move(alone.P);
  return Matrix(Matrix::Zero(both.Q.rows(), both.Q.cols()));
}

}  // namespace

std::string ProveNoValueByDoubling(const Game& game) {
  if (game.finite() || !game.zero_sum() || game.num_players() < 2) return {};
  const Model& model = game.model();
  const Cost& cost = model.costs.front();
  const double root = std::sqrt(game.discount());
  numerics::RiccatiEquation equation{root * model.A, root * model.B, cost.Q, cost.R, cost.N};
  const std::optional<Matrix> start = CostAgainstIdle(game, equation);
  if (!start) return {};

  // P − P₀ follows the recursion from zero whose weights include one step of P₀.
  const Matrix &A = equation.A, &B = equation.B;
  Matrix &Q = equation.Q, &R = equation.R, &N = equation.N;
  Q += Congruence(A.transpose(), *start) - *start;
  R += Congruence(B.transpose(), *start);
  N += Product(A.transpose(), Product(*start, B));

  const Range inputs = game.player(1).inputs;
  const Vector penalty = Block(cost.R, inputs, inputs).diagonal().cwiseAbs();
  const auto has_wrong_curvature = [&](const Matrix& rise) {
    const Matrix curvature =
        Block(R, inputs, inputs) + Congruence(Columns(B, inputs).transpose(), rise);
    return HasNegativeDirection(-curvature, penalty + curvature.diagonal().cwiseAbs());
  };
  Matrix before = Matrix::Zero(Q.rows(), Q.cols());
  double steps = 1;
  bool proved = has_wrong_curvature(before);
  const auto judge = [&](const Matrix& rise) {
    steps = 2 * steps;
    const Vector sizes =
        start->diagonal().cwiseAbs() + before.diagonal().cwiseAbs() + rise.diagonal().cwiseAbs();
    proved = has_wrong_curvature(rise) || HasNegativeDirection(rise - before, sizes);
    before = rise;
    return !proved;
  };
  if (!proved) numerics::SolveByDoubling(equation, judge);
  if (!proved) return {};
  return fmt::format(
      "'{}' can gain without bound within {:.0f} step{}, even against a minimiser "
      "who sees the state",
      game.player(1).name, steps, steps > 1 ? "s" : "");
}

}  // namespace lqgame
