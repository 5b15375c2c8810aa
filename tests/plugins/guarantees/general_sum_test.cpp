// nash and minimax where players have costs of their own, and nash with multiplicative noise.
#include <cmath>

#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

/// Each player's cost charges the others' inputs. One rival sees the state, and the other's sensor
/// picks up the first player's input.
constexpr const char* kWaryPlayers = R"(
format: 1
A: [[0.9, 0.2], [0, 0.7]]
W: 1
c: [0.1, 0]
x0: [1, -1]
X0: 1
players:
  - {name: a, B: "[1; 0]", C: "[1 0]", V: 1, cost: {Q: 1, x_ref: [1, 0], R: {a: 1, b: -40, c: -30}}}
  - {name: b, B: "[0; 1]", cost: {Q: 0.5, R: {a: -50, b: 1, c: -30}}}
  - {name: c, B: "[0.5; 0.5]", C: "[1 1]", D: {a: 0.5}, V: 2, cost: {Q: 0.2, R: {a: -20, b: -20, c: 2}}}
)";

/// Both players' costs, written out, of a game that is zero-sum.
Game WithOwnCosts(const Game& game) {
  GameSpec spec = game.spec();
  CostSpec cost = spec.cost.value_or(CostSpec{});
  spec.players[0].cost = cost;
  cost.Q.values()[0] *= -1;
  cost.R.values()[0] *= -1;
  spec.players[1].cost = cost;
  spec.cost.reset();
  return Game(spec);
}

TEST_CASE("nash certifies the shipped general-sum games and the one with multiplicative noise") {
  const std::string name = GENERATE("two-pursuers", "shared-resource", "unreliable-pursuer");
  const std::string horizon = GENERATE("horizon=infinite", "horizon=25");
  CAPTURE(name, horizon);
  const Game game = Shipped(name, {horizon});
  const Result result = Solved(game, "nash");
  CHECK(result.certificate.value_or(Certificate{}).gap <= 1e-7);
  CHECK(result.details.values.at("attempt") == 1);
  for (const Strategy& strategy : result.strategies) {
    CHECK(strategy.memory() <= 8 * game.num_states());
  }

  // By a route that owes nothing to best responses: no small deviation pays.
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const int index = trial % game.num_players();
    const Player& player = game.player(index);
    const double cost = result.costs[player.objective];
    const double deviated =
        Evaluate(game, Deviation(result.strategies, index, 1e-4, random)).costs[player.objective];
    CHECK(player.sign * (deviated - cost) > -1e-7 * std::abs(cost));
  }
}

TEST_CASE("a zero-sum game has the same answers when each player is given its own cost") {
  const Game game(UnequalGame(1, GENERATE(std::optional<int>(), std::optional(6))));
  const Game restated = WithOwnCosts(game);
  const Result nash = Solved(restated, "nash:tolerance=1e-10");
  CHECK(RelativeError(nash.costs[0], Solved(game, "nash:tolerance=1e-10").cost()) < 1e-9);

  const Certificate bounds = Solved(game, "minimax").certificate.value_or(Certificate{});
  const Result minimax = Solve(restated, {.method = "minimax"});
  CHECK(RelativeError(minimax.details.values.at("guarantee.player1"), bounds.upper) < 1e-6);
  if (game.finite()) {
    CHECK(RelativeError(minimax.details.values.at("guarantee.player2"), -bounds.lower) < 1e-6);
  }
}

TEST_CASE("a guarantee against all the others holds when they turn on the player") {
  const std::string horizon = GENERATE("horizon=infinite", "horizon=6");
  CAPTURE(horizon);
  const Game game = FromText(kWaryPlayers, {horizon});
  const Result result = Solved(game, "minimax:tolerance=1e-6");
  for (int victim = 0; victim < 3; ++victim) {
    CAPTURE(victim);
    GameSpec spec = game.spec();
    CostSpec hostile = spec.players[victim].cost.value_or(CostSpec{});
    hostile.Q.values()[0] *= -1;
    hostile.R.values()[0] *= -1;
    for (int i = 0; i < 3; ++i) {
      if (i != victim) spec.players[i].cost = hostile;
    }
    Profile profile = IdleProfile(game);
    profile[victim] = result.strategies[victim];
    const double unmolested = Evaluate(game, profile).costs[victim];
    for (const int step : {1, 2, 1}) {
      const int attacker = (victim + step) % 3;
      profile[attacker] = BestResponse(Game(spec), profile, attacker).strategy;
    }
    const double attacked = Evaluate(game, profile).costs[victim];
    const double guarantee = result.details.values.at("guarantee." + game.player(victim).name);
    CHECK(attacked <= guarantee * (1 + 1e-9));
    CHECK(attacked > (unmolested + guarantee) / 2);
  }
}

TEST_CASE("a player whose cost does not charge the others' inputs is proved to have no guarantee") {
  const std::string horizon = GENERATE("horizon=infinite", "horizon=3");
  const std::string weights = GENERATE("{a: 0, b: 1, c: -30}", "{a: 0.1, b: 1, c: 0.1}");
  const Game game = FromText(kWaryPlayers, {horizon, "players.b.cost.R=" + weights});
  const Result result = Solve(game, {.method = "minimax:tolerance=1e-4"});
  CHECK(result.summary.status == Status::kUnbounded);
  CHECK(result.summary.message.find("for 'b' against all the others") != std::string::npos);
  CHECK(result.details.values.contains("guarantee.a"));
  CHECK_FALSE(result.details.values.contains("guarantee.b"));
}

TEST_CASE("nash extrapolates where best responses creep") {
  const Game game(RandomGame({.states = 4,
                              .inputs = {1, 1},
                              .readings = {1, 1},
                              .spectral_radius = 1.05,
                              .general_sum = true},
                             50));
  // Plain rounds take over 50.
  CHECK(Solved(game, "nash").summary.iterations < 40);
  CHECK(Solve(game, {.method = "nash:max_iterations=3"}).summary.status == Status::kNotConverged);
}

}  // namespace
}  // namespace lqgame::test
