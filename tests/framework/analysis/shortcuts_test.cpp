// The certificate's shortcuts give what the general equations do.
#include "analysis/certificate.h"
#include "analysis/error_form.h"
#include "lqgame/independent_parts.h"
#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

// Evaluate takes none of the stationary shortcuts.
void CheckBoundsAreAttained(const Game& game, const Profile& profile) {
  const Certificate certificate = Certify(game, profile);
  CHECK(certificate.gap > 1e-6);
  const double cost = Evaluate(game, profile).costs[0];
  CHECK(RelativeError(certificate.lower + certificate.regret[0], cost) < 1e-12);
  for (int player = 0; player < 2; ++player) {
    Profile deviation = profile;
    deviation[player] = BestResponse(game, profile, player).strategy;
    CHECK(RelativeError(Evaluate(game, deviation).costs[0],
                        player == 0 ? certificate.lower : certificate.upper) < 1e-11);
  }
}

bool HasErrorForm(const Game& game, const Profile& profile) {
  Loop loop(game, profile, 0);
  return FindErrorForm(loop.At(0), game.discount(), loop.FromEstimate(), profile[0].H[0])
      .has_value();
}

TEST_CASE("the error form is taken only where it holds, and changes no bound") {
  GameSpec spec = RandomGame({.states = 12, .inputs = {3, 2}, .readings = {2, 3}}, 1);
  spec.discount = GENERATE(1.0, 0.9);
  spec.x0 = Vector::Ones(12);
  const Game game(spec);
  const Profile profile = Solved(game).strategies;
  CHECK(HasErrorForm(game, profile));
  CheckBoundsAreAttained(game, profile);

  std::mt19937_64 random(1);
  const Profile moved = Deviation(profile, GENERATE(0, 1), 1e-8, random);
  CHECK_FALSE(HasErrorForm(game, moved));
  CheckBoundsAreAttained(game, moved);
}

TEST_CASE("the cost does not depend on the cost-to-go that a method reports") {
  const int states = GENERATE(4, 13);
  GameSpec spec = RandomGame({.states = states}, 2);
  spec.discount = GENERATE(1.0, 0.9);
  const Game game(spec);
  const Result result = Solved(game);
  const double cost = Evaluate(game, result.strategies).costs[0];
  const Matrix& P = result.details.matrices.at("P")[0];
  for (const double factor : {1.0, 1 + 1e-10, 1 + 1e-6, -1.0, 0.0}) {
    CAPTURE(factor);
    CHECK(RelativeError(AssessProfile(game, result.strategies, false, factor * P).costs[0], cost) <
          1e-12);
  }
}

TEST_CASE("the bounds of independent parts add up to those of the whole") {
  const RandomGameOptions options{.states = 8, .inputs = {1, 1}, .readings = {1, 1}};
  const GameSpec first = RandomGame(options, 1), second = RandomGame(options, 2);
  const auto both = [&](auto term) { return BlockDiagonal({term(first), term(second)}); };
  GameSpec spec{.discount = GENERATE(1.0, 0.9),
                .A = both([](const GameSpec& part) { return part.A[0]; }),
                .W = both([](const GameSpec& part) { return part.W[0]; })};
  std::vector<Matrix> penalties;
  for (Index i = 0; i < 2; ++i) {
    spec.players.push_back({.name = first.players[i].name,
                            .B = both([i](const GameSpec& part) { return part.players[i].B[0]; }),
                            .C = both([i](const GameSpec& part) { return part.players[i].C[0]; }),
                            .V = both([i](const GameSpec& part) { return part.players[i].V[0]; })});
    penalties.push_back(both([i](const GameSpec& part) {
      return Matrix(part.cost.value_or(CostSpec{}).R[0].block(i, i, 1, 1));
    }));
  }
  spec.cost =
      CostSpec{.Q = both([](const GameSpec& part) { return part.cost.value_or(CostSpec{}).Q[0]; }),
               .R = BlockDiagonal(penalties)};
  const Game game(spec);
  const Profile profile = Solved(game).strategies;
  REQUIRE(SplitIntoParts(game, profile).size() == 2);
  CheckBoundsAreAttained(game, profile);
}

TEST_CASE("a run of equal steps costs what the steps do one by one") {
  constexpr int kSteps = 1500;
  GameSpec spec = UnequalGame(2, kSteps);
  spec.c = Vector::Ones(3);
  spec.discount = GENERATE(1.0, 0.999);
  const Game game(spec);
  // Stationary strategies, but for one step in the middle.
  spec.horizon.reset();
  Profile profile = Solved(Game(spec)).strategies;
  std::vector<Matrix> gains(kSteps, profile[0].H[0]);
  gains[kSteps / 2] *= 0.5;
  profile[0].H = Schedule<Matrix>::Steps(gains);
  // A game that is said to vary has no runs.
  spec.horizon = kSteps;
  spec.A = Schedule<Matrix>::Steps(std::vector<Matrix>(kSteps, spec.A[0]));
  const Game stepwise(spec);
  REQUIRE(stepwise.time_varying());

  CHECK(RelativeError(Evaluate(game, profile).costs[0], Evaluate(stepwise, profile).costs[0]) <
        1e-12);
  const Certificate found = Certify(game, profile), expected = Certify(stepwise, profile);
  CHECK(RelativeError(found.lower, expected.lower) < 1e-12);
  CHECK(RelativeError(found.upper, expected.upper) < 1e-12);
}

}  // namespace
}  // namespace lqgame::test
