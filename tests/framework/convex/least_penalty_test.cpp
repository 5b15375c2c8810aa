// The least penalty at which any strategy bounds the maximiser's payoff.
#include "analysis/penalty.h"
#include "lqgame/diagnosis.h"
#include "lqgame/guarantee.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame {
namespace {

// x' = u + d, and the cost is x² + u² − s d². An impulse d earns d² before u can answer it, and
// u = 0 gives away no more.
constexpr const char* kMemorylessPlant = R"(
A: 0
W: 1
players: [{name: min, B: 1, C: 1, V: 1}, {name: max, B: 1, C: 1, V: 1}]
cost: {Q: 1, R: {min: 1, max: -4}})";

TEST_CASE("the least penalty has its closed form") {
  const LeastPenalty least = FindLeastPenalty(test::FromText(kMemorylessPlant));
  CHECK(least.sufficient);
  CHECK(least.penalty.value_or(0) == Approx(-1).epsilon(1e-7));

  // Without a reading, u = 0 is best, and the gain from d to x peaks at 1 / (1 − A).
  const Game blind = test::FromText(kMemorylessPlant, {"A=0.5", "players.min.C=0"});
  CHECK(FindLeastPenalty(blind).penalty.value_or(0) == Approx(-4).epsilon(1e-7));
}

TEST_CASE("a constant bias on the reading of an integrator cannot be told from its state") {
  // To hold the reading at 0 is to hold the position at minus the bias, which costs Q(1,1) = 1.
  const LeastPenalty least = FindLeastPenalty(test::Shipped("sensor-attack"));
  CHECK(least.sufficient);
  CHECK(least.penalty.value_or(0) == Approx(-1).epsilon(1e-7));
}

TEST_CASE("the least penalty divides the games that are solved from those that are unbounded") {
  const unsigned seed = GENERATE(range(1U, 10U));
  CAPTURE(seed);
  // Fewer readings than the maximiser has inputs, as many, and more, which is the singular case.
  const int readings = 1 + static_cast<int>(seed % 3);
  const Game game(RandomGame({.readings = {readings, 1}, .spectral_radius = 1.05}, seed));
  const LeastPenalty least = FindLeastPenalty(game);
  CHECK(least.sufficient);
  CHECK(least.factor >= DiagnoseGame(game).penalty_factor.value_or(kInfinity) * (1 - 1e-6));

  const Game above = WithPenaltyScaled(game, 1, least.factor * 1.001);
  const GuaranteeResult solved = SolveGuaranteeProgram(above);
  REQUIRE(solved.guarantee < kInfinity);
  // The frequency response owes nothing to any Riccati equation.
  const Profile profile = {solved.strategy, IdleProfile(game)[1]};
  const PayoffDiagnosis payoff = DiagnosePayoff(above, profile, 1);
  CHECK(payoff.bounded);
  CHECK(payoff.penalty_factor.value_or(0) * 1.001 > 1 - 1e-6);

  const GuaranteeResult refuted =
      SolveGuaranteeProgram(WithPenaltyScaled(game, 1, least.factor / 1.001));
  CHECK(refuted.status == Status::kUnbounded);
  CHECK(refuted.penalty_factor.value_or(0) == Approx(1.001).epsilon(1e-6));
}

TEST_CASE("the least penalty depends on neither the units nor the noise") {
  const GameSpec spec = test::UnequalGame(GENERATE(1U, 2U, 3U));
  const double factor = FindLeastPenalty(Game(spec)).factor;
  Matrix T(3, 3);
  T << 1e3, 2e2, 0, 0, 1, 0.5, 1e-3, 0, 1e-3;
  CHECK(FindLeastPenalty(Game(test::InOtherUnits(spec, T, 1e3, 1e-3))).factor ==
        Approx(factor).epsilon(1e-6));
  GameSpec quiet = spec;
  quiet.W = {};
  const LeastPenalty least = FindLeastPenalty(Game(quiet));
  CHECK(least.factor == Approx(factor).epsilon(1e-6));
  CHECK(least.sufficient);
}

TEST_CASE("with the state in view, the least penalty is that of full information") {
  const Game game = Game(test::UnequalGame(2)).WithStateSeenBy({0});
  CHECK(FindLeastPenalty(game).factor ==
        Approx(DiagnoseGame(game).penalty_factor.value_or(0)).epsilon(1e-6));
}

TEST_CASE(
    "no penalty helps a minimiser who cannot stabilise, and a powerless maximiser needs none") {
  const std::string defect = GENERATE("players.min.B=0", "players.min.C=0");
  const Game hopeless = test::FromText(kMemorylessPlant, {"A=2", defect});
  CHECK(FindLeastPenalty(hopeless).factor == kInfinity);
  CHECK(SolveGuaranteeProgram(hopeless).status == Status::kUnbounded);

  const LeastPenalty none = FindLeastPenalty(test::FromText(kMemorylessPlant, {"players.max.B=0"}));
  CHECK(none.factor == 0);
  CHECK(none.sufficient);
}

TEST_CASE("at the least penalty itself there is no verdict of unbounded") {
  const Game game = test::FromText(kMemorylessPlant, {"cost.R.max=-1"});
  CHECK(SolveGuaranteeProgram(game).status == Status::kNotConverged);
}

}  // namespace
}  // namespace lqgame
