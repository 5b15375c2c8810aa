// The short cuts that a game's structure allows change no answer.

#include "lqgame/analysis.h"
#include "lqgame/independent_parts.h"
#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

// Three games of eight states side by side, with their states interleaved.
GameSpec Interleaved(bool general_sum) {
  constexpr Index kParts = 3, kStates = 8;
  std::vector<Game> games;
  for (unsigned seed = 1; seed <= kParts; ++seed) {
    games.emplace_back(
        RandomGame({.states = kStates, .spectral_radius = 0.7, .general_sum = true}, seed));
  }
  // Variable i of part k becomes variable kParts · i + k, which keeps each player's together.
  const auto weave = [&](const auto& term) {
    const Matrix first = term(games[0].model());
    Matrix M = Matrix::Zero(kParts * first.rows(), kParts * first.cols());
    for (Index k = 0; k < kParts; ++k) {
      const Matrix part = term(games[static_cast<std::size_t>(k)].model());
      for (Index i = 0; i < part.rows(); ++i) {
        for (Index j = 0; j < part.cols(); ++j) M(kParts * i + k, kParts * j + k) = part(i, j);
      }
    }
    return M;
  };
  GameSpec spec{.A = weave([](const Model& model) { return model.A; }),
                .W = weave([](const Model& model) { return model.W; }),
                .c = Vector(Vector::LinSpaced(kParts * kStates, -1, 1))};
  for (const Player& player : games[0].players()) {
    const auto own = static_cast<std::size_t>(player.objective);
    spec.players.push_back(
        {.name = player.name,
         .B = weave([&](const Model& model) { return Matrix(Columns(model.B, player.inputs)); }),
         .C = weave([&](const Model& model) { return Matrix(Rows(model.C, player.readings)); }),
         .V = Matrix(Matrix::Identity(2 * kParts, 2 * kParts)),
         .cost = CostSpec{.Q = weave([&](const Model& model) { return model.costs[own].Q; }),
                          .R = weave([&](const Model& model) { return model.costs[own].R; })}});
  }
  if (general_sum) return spec;
  spec.cost = spec.players[0].cost;
  spec.cost->R.values()[0].diagonal().tail(2 * kParts).setConstant(-500);
  for (PlayerSpec& player : spec.players) player.cost.reset();
  return spec;
}

void CheckSame(const Result& a, const Result& b, const std::vector<int>& steps) {
  CHECK(RelativeError(a.cost(), b.cost()) < 1e-8);
  REQUIRE(a.details.matrices.size() == b.details.matrices.size());
  for (const auto& [name, values] : b.details.matrices) {
    for (const int t : steps) {
      CAPTURE(name, t);
      CHECK(RelativeError(a.details.matrices.at(name)[t], values[t]) < 1e-7);
    }
  }
}

TEST_CASE("independent parts are solved one by one, to the answer of the whole") {
  GameSpec spec = Interleaved(GENERATE(false, true));
  const Game game(spec);
  CHECK(SplitIntoParts(game).size() == 3);
  const Result split = Solved(game);
  CHECK_THAT(split.summary.message, Contains("3 independent parts"));

  // Couplings far too weak to matter still make the game whole.
  spec.W.values()[0].array() += 1e-30;
  CHECK(SplitIntoParts(Game(spec)).empty());
  const Result whole = Solved(Game(spec));
  CheckSame(split, whole, {0});
  CHECK(split.certificate.value_or(Certificate{}).gap ==
        Approx(whole.certificate.value_or(Certificate{}).gap).epsilon(1e-5));
}

TEST_CASE("a strategy that couples two parts joins them") {
  const Game game(Interleaved(false));
  Profile profile = Solved(game).strategies;
  CHECK(SplitIntoParts(game, profile).size() == 3);
  profile[0].G.values()[0](0, 1) = 1e-3;
  CHECK(SplitIntoParts(game, profile).size() == 2);
}

TEST_CASE("a fault in one part names the state as the user numbered it") {
  GameSpec spec = Interleaved(false);
  spec.A.values()[0].row(13).setZero();
  spec.A.values()[0](13, 13) = 1.5;
  for (PlayerSpec& player : spec.players) player.B.values()[0].row(13).setZero();
  CHECK_THROWS_WITH(Solve(Game(spec)), Contains("not stabilizable") && Contains("state 14"));
}

TEST_CASE("sums in single precision leave no trace in the answer") {
  GameSpec spec = Interleaved(false);
  spec.W.values()[0].array() += 0.1;
  const double step = GENERATE(1.0, 0.05);
  const Matrix identity = Matrix::Identity(24, 24);
  spec.A = Matrix(identity + step * (spec.A[0] - identity));
  for (PlayerSpec& player : spec.players) player.B.values()[0] *= step;
  // Only the default solver is given them.
  CheckSame(Solved(Game(spec)), Solved(Game(spec), "policy-iteration:solver=iterate"), {0});
}

TEST_CASE("steps that repeat on a long horizon are those that would be computed") {
  constexpr int kHorizon = 2000;
  GameSpec spec = UnequalGame(GENERATE(1U, 2U), kHorizon);
  spec.c = Vector(Vector::Ones(3));
  const Result reused = Solved(Game(spec));
  const Schedule<Matrix>& P = reused.details.matrices.at("P");
  CHECK(&P[kHorizon / 2] == &P[kHorizon / 2 + 1]);
  CHECK(P.values().size() == kHorizon);
  CHECK(P.values()[kHorizon / 2] == P[kHorizon / 2]);

  // A term that is given step by step rules the short cut out.
  spec.A = Schedule<Matrix>::Steps(std::vector<Matrix>(kHorizon, spec.A[0]));
  CheckSame(reused, Solved(Game(spec)), {1, 17, kHorizon / 2, kHorizon - 17, kHorizon - 1});
}

TEST_CASE("an indexed schedule can be changed step by step, apart from its copies") {
  const auto original = Schedule<double>::Indexed({5, 7}, {1, 0, 0});
  Schedule<double> copy = original;
  copy.values()[1] = 6;
  CHECK(copy.values() == std::vector<double>{7, 6, 5});
  CHECK(original.values() == std::vector<double>{7, 5, 5});
}

}  // namespace
}  // namespace lqgame::test
