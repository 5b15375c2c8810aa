#include "methods/guarantees/compensator.h"

#include "methods/guarantees/matrices.h"

namespace lqgame::guarantees {

Compensator Memoryless(const Matrix& D, bool reads_state) {
  return {.G = Matrix(0, D.cols()), .H = Matrix(D.rows(), 0), .D = D, .reads_state = reads_state};
}

Compensator Idle(const Game& game, int player) {
  const Player& who = game.player(player);
  const Index readings = who.sees_state ? game.num_states() : who.readings.size;
  return Memoryless(Matrix::Zero(who.inputs.size, readings), who.sees_state);
}

Compensator FromStrategy(const Game& game, int player, const Strategy& strategy, int t) {
  Compensator c = Resized(Idle(game, player), strategy.memory());
  if (!strategy.F.empty()) c.F = strategy.F[t];
  if (!strategy.G.empty()) c.G = strategy.G[t];
  if (!strategy.H.empty()) c.H = strategy.H[t];
  if (!strategy.D.empty()) c.D = strategy.D[t];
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

}  // namespace lqgame::guarantees
