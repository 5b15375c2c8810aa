// Mixing and truncating strategies, judged by the costs that they lead to; and the recorder.
#include "lqgame/memory.h"

#include <cmath>

#include "lqgame/linear_algebra.h"
#include "lqgame/recorder.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

/// Either horizon, with drift, a discount, a player who sees the state, or multiplicative noise.
Game MemoryTestGame(int number) {
  GameSpec spec = UnequalGame(2, number % 2 == 0 ? std::optional(12) : std::nullopt);
  if (number < 2) return Game(spec);
  if (number >= 4)
    return Shipped("unreliable-pursuer", {number == 4 ? "horizon=12" : "name=noisy"});
  spec.c = Vector(Vector::Ones(3));
  spec.discount = 0.9;
  return Game(spec).WithStateSeenBy({0});
}

/// The first player has answered the second, who has answered the first.
Profile AfterTwoResponses(const Game& game) {
  Profile profile = Solved(game).strategies;
  for (const int player : {1, 0}) profile[player] = BestResponse(game, profile, player).strategy;
  return profile;
}

double CostWith(const Game& game, Profile profile, const Strategy& first) {
  profile[0] = first;
  return Evaluate(game, profile).costs[0];
}

TEST_CASE("a mixture runs from one strategy to the other, and is convex in between") {
  const Game game = MemoryTestGame(GENERATE(range(0, 6)));
  Profile profile = AfterTwoResponses(game);
  const Strategy best = profile[0];
  profile[0] = Solved(game).strategies[0];
  const auto cost = [&](double share) {
    return CostWith(game, profile, MixStrategies(game, profile, 0, best, share));
  };
  const double own = Evaluate(game, profile).costs[0], least = CostWith(game, profile, best);
  CHECK(RelativeError(cost(0), own) < 1e-11);
  CHECK(RelativeError(cost(1), least) < 1e-11);
  // The regret is the square of the distance from the best response.
  REQUIRE(own - least > 1e-9 * std::abs(own));
  CHECK(RelativeError(cost(0.5) - least, (own - least) / 4) < 0.2);
}

TEST_CASE("strategies that are unstable by themselves mix into a stable loop") {
  const Game game = FromText(
      "{format: 1, A: 3, W: 1, X0: 1, players: [{name: only, B: 1, C: 1, V: 1}], "
      "cost: {Q: 1, R: 1}}",
      {GENERATE("horizon=infinite", "horizon=200")});
  const Profile profile = {BestResponse(game, IdleProfile(game), 0).strategy};
  REQUIRE(SpectralRadius(profile[0].F[100]) > 2);
  Strategy other = profile[0];
  for (Matrix& G : other.G.values()) G *= 1.001;
  const double mixed = CostWith(game, profile, MixStrategies(game, profile, 0, other, 0.5));
  CHECK(mixed > Evaluate(game, profile).costs[0]);
  CHECK(mixed < CostWith(game, profile, other));
}

TEST_CASE("truncation removes a copy of a memory without loss, and more at a growing price") {
  const Game game = MemoryTestGame(GENERATE(range(0, 6)));
  Profile profile = AfterTwoResponses(game);
  const Index memory = profile[0].memory();
  const double least = Evaluate(game, profile).costs[0];
  profile[0] = MixStrategies(game, profile, 0, profile[0], 0.3);
  REQUIRE(profile[0].memory() == 2 * memory);

  const Strategy minimal = TruncateMemory(game, profile, 0, {.tolerance = 1e-14});
  CHECK(minimal.memory() <= memory);
  CHECK(RelativeError(CostWith(game, profile, minimal), least) < 1e-10);

  const Strategy loose = TruncateMemory(game, profile, 0, {.tolerance = 1e-4});
  CHECK(loose.memory() < memory);
  CHECK(RelativeError(CostWith(game, profile, loose), least) < 1e-2);

  const Strategy none = TruncateMemory(game, profile, 0, {.max_memory = 0});
  CHECK(none.memory() == 0);
  CHECK(CostWith(game, profile, none) > CostWith(game, profile, loose));
}

TEST_CASE("truncation keeps private noise, and the start from another estimate") {
  const Game game = MemoryTestGame(0);
  Profile profile = Solved(game).strategies;
  const double quiet = Evaluate(game, profile).costs[0];
  profile[0].Z = Matrix(Matrix::Identity(3, 3));
  const Strategy truncated = TruncateMemory(game, profile, 0);
  const double noisy = Evaluate(game, profile).costs[0];
  REQUIRE(RelativeError(noisy, quiet) > 1e-3);
  CHECK(RelativeError(CostWith(game, profile, truncated), noisy) < 1e-10);

  const auto misled = [&](Strategy strategy) {
    strategy.initial = strategy.Start(game, Vector::Constant(3, 5));
    return CostWith(game, profile, strategy);
  };
  REQUIRE(RelativeError(misled(profile[0]), noisy) > 1e-3);
  CHECK(RelativeError(misled(truncated), misled(profile[0])) < 1e-9);
}

TEST_CASE("strategies mix and truncate in a game with delays") {
  GameSpec spec = UnequalGame(2, GENERATE(std::optional<int>(), std::optional(8)));
  spec.players[0].delay = GENERATE(0, 3);
  const Game game(spec);
  Profile profile = AfterTwoResponses(game);
  const double least = Evaluate(game, profile).costs[0];
  profile[0] = MixStrategies(game, profile, 0, profile[0], 0.3);
  CHECK(RelativeError(Evaluate(game, profile).costs[0], least) < 1e-10);
  const Strategy truncated = TruncateMemory(game, profile, 0, {.tolerance = 1e-14});
  CHECK(truncated.memory() < profile[0].memory());
  CHECK(RelativeError(CostWith(game, profile, truncated), least) < 1e-10);
}

TEST_CASE("mixing and truncating refuse what makes no sense") {
  const Game game = MemoryTestGame(1);
  const Profile profile = Solved(game).strategies;
  CHECK_THROWS_AS(MixStrategies(game, profile, 2, profile[0], 0.5), InputError);
  CHECK_THROWS_AS(MixStrategies(game, profile, 0, profile[0], kInfinity), InputError);
  CHECK_THROWS_AS(MixStrategies(game, profile, 0, profile[1], 0.5), InputError);
  CHECK_THROWS_AS(MixStrategies(game, profile, 0, {.reads_state = true}, 0.5), InputError);
  CHECK_THROWS_AS(TruncateMemory(game, profile, -1), InputError);
  CHECK_THROWS_AS(TruncateMemory(game, profile, 0, {.max_memory = -1}), InputError);
  CHECK_THROWS_AS(TruncateMemory(game, profile, 0, {.tolerance = std::nan("")}), InputError);
  CHECK_THROWS_AS(TruncateMemory(game, profile, 0, {.input_weight = Matrix::Zero(2, 2)}),
                  InputError);
  Profile unstable = profile;
  unstable[0].F = Matrix(9 * Matrix::Identity(3, 3));
  CHECK_THROWS_AS(TruncateMemory(game, unstable, 0), SolveError);
}

TEST_CASE("a recorder counts iterations, and obeys its limit and the callback") {
  Recorder limited(2);
  CHECK(limited.Record(0.5));
  CHECK_FALSE(limited.Record(0.25));
  const Summary summary = limited.Summarize(Status::kDiverged, "why");
  CHECK(summary.status == Status::kDiverged);
  REQUIRE(summary.iterations == 2);
  CHECK(summary.history[1].number == 2);
  CHECK(summary.history[1].residual == 0.25);
  CHECK(summary.history[1].seconds >= summary.history[0].seconds);

  Recorder stopped(10, [](const Iteration& iteration) { return iteration.residual > 0.3; });
  CHECK(stopped.Record(0.5));
  CHECK_FALSE(stopped.Record(0.25));
  CHECK(stopped.Summarize(Status::kDiverged, "why").message == "stopped by the callback");
  CHECK(stopped.Summarize(Status::kConverged, "done").converged());
}

}  // namespace
}  // namespace lqgame::test
