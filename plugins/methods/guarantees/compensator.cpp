#include "methods/guarantees/compensator.h"

#include "lqgame/equations.h"
#include "methods/guarantees/matrices.h"

namespace lqgame::guarantees {
namespace {

/// The Kalman gain E for estimating the memory from the input, so that F − E H is stable. It
/// depends only on the transfer function, so that like strategies are treated alike.
Matrix ObserverGain(const Compensator& c, const Matrix& readings, const Matrix& inputs) {
  if (c.memory() > 0) {
    const RiccatiSolution filter =
        SolveRiccati(c.F.transpose(), c.H.transpose(), Congruence(c.G, readings), inputs);
    if (filter) return -filter.K.transpose();
  }
  return Matrix::Zero(c.memory(), c.H.rows());
}

}  // namespace

Compensator Memoryless(const Matrix& D, bool reads_state) {
  return {.G = Matrix(0, D.cols()), .H = Matrix(D.rows(), 0), .D = D, .reads_state = reads_state};
}

Compensator Idle(const Game& game, int player) {
  const Player& who = game.player(player);
  const Index readings = who.sees_state ? game.num_states() : who.readings.size;
  return Memoryless(Matrix::Zero(who.inputs.size, readings), who.sees_state);
}

Compensator FromStrategy(const Game& game, int player, const Strategy& strategy) {
  Compensator c = Resized(Idle(game, player), strategy.memory());
  if (!strategy.F.empty()) c.F = strategy.F[0];
  if (!strategy.G.empty()) c.G = strategy.G[0];
  if (!strategy.H.empty()) c.H = strategy.H[0];
  if (!strategy.D.empty()) c.D = strategy.D[0];
  return c;
}

Strategy ToStrategy(const Game& game, int player, const Compensator& c) {
  Strategy strategy{.player = game.player(player).name,
                    .reads_state = c.reads_state,
                    .initial = Vector::Zero(c.memory())};
  if (c.reads_state) strategy.D = c.D;
  if (c.memory() == 0) return strategy;
  strategy.F = c.F;
  strategy.G = c.G;
  strategy.H = c.H;
  if (c.L.cols() > 0) strategy.Z = Product(c.L, c.L.transpose());
  return strategy;
}

Profile Pair(const Game& game, int player, const Compensator& own, const Compensator& other) {
  Profile profile(2);
  profile[player] = ToStrategy(game, player, own);
  profile[1 - player] = ToStrategy(game, 1 - player, other);
  return profile;
}

Compensator Project(const Compensator& c, const Matrix& to, const Matrix& from) {
  return {Product(to, Product(c.F, from)),
          Product(to, c.G),
          Product(to, c.L),
          Product(c.H, from),
          c.D,
          c.reads_state};
}

Compensator Resized(const Compensator& c, Index memory) {
  return {Padded(c.F, memory, memory),
          Padded(c.G, memory, c.G.cols()),
          Padded(c.L, memory, c.L.cols()),
          Padded(c.H, c.H.rows(), memory),
          c.D,
          c.reads_state};
}

Compensator Blend(const Compensator& a, const Compensator& b, double share, const Matrix& readings,
                  const Matrix& inputs) {
  Compensator mixed{.F = BlockDiagonal({a.F, b.F}),
                    .G = Above(a.G, b.G),
                    .L = Above(a.L, b.L),
                    .H = Beside((1 - share) * a.H, share * b.H),
                    .D = (1 - share) * a.D + share * b.D,
                    .reads_state = a.reads_state};
  // Each memory takes in E (u − its own advice), which is a multiple of the disagreement.
  const Matrix E = Above(-share * ObserverGain(a, readings, inputs),
                         (1 - share) * ObserverGain(b, readings, inputs));
  MultiplyAdd(E, Beside(a.H, -b.H), mixed.F);
  MultiplyAdd(E, Matrix(a.D - b.D), mixed.G);
  return mixed;
}

}  // namespace lqgame::guarantees
