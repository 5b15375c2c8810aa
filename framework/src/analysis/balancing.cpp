#include "analysis/balancing.h"

#include <cmath>

#include "analysis/penalty.h"
#include "lqgame/analysis.h"
#include "lqgame/diagnosis.h"
#include "lqgame/error.h"

namespace lqgame {
namespace {

/// Gramians are known to round-off, so their square roots have half the digits.
constexpr double kResolution = 1e-8;

/// The map from the state of the closed loop to the player's input.
Matrix InputMap(const Strategy& strategy, Range memory, Index inputs, Index states) {
  Matrix map = Matrix::Zero(inputs, states);
  if (!strategy.H.empty()) Columns(map, memory) = strategy.H[0];
  if (!strategy.D.empty()) map.leftCols(strategy.D[0].cols()) = strategy.D[0];
  return map;
}

}  // namespace

Balancing BalanceGramians(const Matrix& X, const Matrix& Y) {
  if (X.size() == 0) return {};
  const Matrix reach = SquareRootFactor(X), effect = SquareRootFactor(Y);
  const SingularValueDecomposition svd = DecomposeSingular(Product(effect.transpose(), reach));
  const Index rank = (svd.values.array() > kResolution * svd.values(0)).count();
  Balancing balancing{svd.values, Product(svd.U.leftCols(rank).transpose(), effect.transpose()),
                      Product(reach, svd.V.leftCols(rank))};
  for (Index i = 0; i < rank; ++i) {
    balancing.to_balanced.row(i) /= std::sqrt(svd.values(i));
    balancing.from_balanced.col(i) /= std::sqrt(svd.values(i));
  }
  return balancing;
}

Balancing BalanceMemory(const Game& game, const Profile& profile, int player,
                        const Matrix& input_weight) {
  Matrix weight = Penalty(game, player);
  const Index m = weight.rows();
  if (game.finite()) throw InputError("Hankel singular values need an infinite horizon");
  if (input_weight.size() > 0) {
    if (input_weight.rows() != m || input_weight.cols() != m || !IsDefinite(input_weight)) {
      throw InputError("input_weight", "must be positive definite, with a row for each input");
    }
    weight = input_weight;
  } else if (!IsDefinite(weight)) {
    weight.setIdentity();
  }

  const Evaluation moments = Evaluate(game, profile);
  Range memory{game.num_states(), profile[player].memory()};
  for (int i = 0; i < player; ++i) memory.start += profile[i].memory();
  if (moments.stable && memory.size == 0) return {};

  const Matrix A = std::sqrt(game.discount()) * CloseLoop(game, profile).A;
  const Matrix input = InputMap(profile[player], memory, m, A.rows());
  const std::optional<Matrix> Y =
      SolveLyapunov(A.transpose(), Congruence(input.transpose(), weight));
  if (!moments.stable || !Y) {
    throw SolveError(Status::kUnbounded, "the closed loop is not stable, so it has no Gramians");
  }
  return BalanceGramians(Block(moments.covariance, memory, memory), Block(*Y, memory, memory));
}

Vector HankelSingularValues(const Game& game, const Profile& profile, int player) {
  return BalanceMemory(game, profile, player).values;
}

}  // namespace lqgame
