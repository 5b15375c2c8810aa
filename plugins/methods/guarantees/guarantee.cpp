#include "methods/guarantees/guarantee.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/diagnosis.h"
#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "lqgame/memory.h"
#include "methods/guarantees/matrices.h"
#include "methods/guarantees/static_loop.h"

namespace lqgame::guarantees {
namespace {

/// The reply with `noise` · ζ added to its input. The noise is drawn a step ahead, into memory.
Compensator WithInputNoise(const Compensator& reply, const Matrix& from_input,
                           const Matrix& noise) {
  const Index k = reply.memory(), m = noise.rows();
  Compensator noisy = Resized(reply, k + m);
  if (k > 0) noisy.F.topRightCorner(k, m) = from_input;
  noisy.H.rightCols(m).setIdentity();
  noisy.L = Above(Matrix::Zero(k, m), noise);
  return noisy;
}

}  // namespace

Guarantee Assess(const Game& game, int player, Compensator strategy, double barrier) {
  Guarantee guarantee{.player = player, .strategy = std::move(strategy)};
  if (!ToParameters(guarantee.strategy).allFinite()) return guarantee;
  const int opponent = 1 - player;
  Response response;
  try {
    response =
        BestResponse(game, Pair(game, player, guarantee.strategy, Idle(game, opponent)), opponent);
  } catch (const SolveError&) {
    return guarantee;  // What cannot be verified guarantees nothing.
  }
  if (!response.bounded) return guarantee;

  guarantee.loss = guarantee.barrier_loss = game.player(player).sign * response.cost;
  guarantee.reply = FromStrategy(game, opponent, response.strategy);
  if (barrier == 0) return guarantee;
  SymmetricEigensystem curvature = DecomposeSymmetric(response.curvature);
  for (Index i = 0; i < curvature.values.size(); ++i) {
    if (!(curvature.values(i) > 0)) return {.player = player, .strategy = guarantee.strategy};
    guarantee.barrier_loss -= barrier * std::log(curvature.values(i));
    curvature.vectors.col(i) *= std::sqrt(barrier / curvature.values(i));
  }
  guarantee.reply = WithInputNoise(guarantee.reply, response.from_input, curvature.vectors);
  return guarantee;
}

bool IsBluff(const Game& game, const Guarantee& guarantee, const Guarantee& rival) {
  return guarantee.player == 1 && rival.bounded() &&
         !IsStable(CloseLoop(game, Pair(game, 0, rival.strategy, guarantee.strategy)).A);
}

Compensator Balanced::Truncated(Trim trim) const {
  Index memory = strategy.memory();
  for (; memory > 0; --memory) {
    trim.error -= values(memory - 1) * values(memory - 1);
    if (trim.error < 0 && memory <= trim.max_memory) break;
  }
  return Resized(strategy, memory);
}

std::optional<Balanced> Balance(const Game& game, int player, const Compensator& strategy,
                                const Compensator& opponent) {
  const Index m = strategy.D.rows();
  try {
    Balancing balancing =
        BalanceMemory(game, Pair(game, player, strategy, opponent), player, Matrix::Identity(m, m));
    return Balanced{Project(strategy, balancing.to_balanced, balancing.from_balanced),
                    std::move(balancing.values)};
  } catch (const SolveError&) {
    return {};
  }
}

std::optional<Compensator> MoveTowards(const Game& game, const Guarantee& guarantee,
                                       const Compensator& target, double share, Trim trim) {
  const int player = guarantee.player;
  const Compensator& own = guarantee.strategy;
  const Index m = own.D.rows();
  Compensator blend =
      FromStrategy(game, player,
                   MixStrategies(game, Pair(game, player, own, guarantee.reply), player,
                                 ToStrategy(game, player, target), share, Matrix::Identity(m, m)));
  blend.L = Above(own.L, target.L);
  const std::optional<Balanced> balanced = Balance(game, player, blend, guarantee.reply);
  if (!balanced) return {};
  return balanced->Truncated(trim);
}

}  // namespace lqgame::guarantees
