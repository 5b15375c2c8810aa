// The game model, and random games.
#include "lqgame/game.h"

#include <cmath>

#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

// The key that Game blames once `change` is made to a good description.
std::string BlamedKey(const std::function<void(GameSpec&)>& change) {
  GameSpec spec = UnequalGame(1);
  change(spec);
  try {
    return "nothing in " + Game(spec).name();
  } catch (const InputError& error) {
    return error.key();
  }
}

TEST_CASE("a description that is no game is refused with the key at fault") {
  CHECK(BlamedKey([](GameSpec& spec) { spec.A = Matrix::Ones(3, 2); }) == "A");
  CHECK(BlamedKey([](GameSpec& spec) { spec.A.values()[0](1, 1) = std::nan(""); }) == "A");
  CHECK(BlamedKey([](GameSpec& spec) { spec.W.values()[0](0, 1) += 0.1; }) == "W");
  CHECK(BlamedKey([](GameSpec& spec) { spec.X0 *= -1; }) == "X0");
  CHECK(BlamedKey([](GameSpec& spec) { spec.players[1].V = Schedule<Matrix>(); }) ==
        "players.player2.V");
  CHECK(BlamedKey([](GameSpec& spec) { spec.players[1].name = "player1"; }) == "players");
  CHECK(BlamedKey([](GameSpec& spec) { spec.cost.reset(); }) == "cost");
  CHECK(BlamedKey([](GameSpec& spec) { spec.discount = 1.5; }) == "discount");
  CHECK(BlamedKey([](GameSpec& spec) { spec.horizon = 0; }) == "horizon");
  CHECK(BlamedKey([](GameSpec& spec) { spec.A = Schedule<Matrix>::Steps({spec.A[0]}); }) == "A");
}

TEST_CASE("round-off in a covariance is accepted, and removed") {
  GameSpec spec = UnequalGame(1);
  spec.W = Matrix{{1, 1 + 1e-15, 0}, {1, 1 - 1e-15, 0}, {0, 0, 1}};
  const Game game(spec);
  CHECK(game.model().W == Transposed(game.model().W));
}

TEST_CASE("players are stacked in order, and one who sees the state has no error") {
  const Game game(RandomGame({.states = 3, .inputs = {2, 1, 3}, .readings = {1, 0, 2}}, 1));
  CHECK(game.num_objectives() == 3);
  CHECK(game.num_errors() == 6);
  CHECK(game.player(1).sees_state);
  CHECK(Columns(game.model().B, game.player(2).inputs) == game.spec().players[2].B[0]);
  CHECK(Rows(game.model().C, game.player(2).readings) == game.spec().players[2].C[0]);
  CHECK(game.WithStateSeenBy({0}).model().C == game.spec().players[2].C[0]);
}

TEST_CASE("a random game depends on its seed alone, and has the margin asked for") {
  const Game game(RandomGame({}, 1));
  CHECK(game.model().A == Game(RandomGame({}, 1)).model().A);
  CHECK(game.model().A != Game(RandomGame({}, 2)).model().A);
  for (const double margin : {0.95, 1.05}) {
    const Game near(RandomGame({.penalty_margin = margin}, 1));
    CHECK(BestResponse(near, Solved(near, "lqg").strategies, 1).bounded == (margin > 1));
  }
}

}  // namespace
}  // namespace lqgame::test
