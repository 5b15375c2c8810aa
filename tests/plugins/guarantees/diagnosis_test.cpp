#include "lqgame/diagnosis.h"

#include <cmath>
#include <numbers>

#include "lqgame/io.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

Game WithPenaltyTimes(const Game& game, int player, double factor) {
  GameSpec spec = game.spec();
  const Range inputs = game.player(player).inputs;
  for (Matrix& R : spec.cost->R.values()) Block(R, inputs, inputs) *= factor;
  return Game(std::move(spec));
}

Profile LqgAgainstIdle(const Game& game) {
  Profile profile = IdleProfile(game);
  profile[0] = BestResponse(game, profile, 0).strategy;
  return profile;
}

// The maximiser's average payoff from playing the peak's sinusoid, over the penalty that it pays.
double SimulatedReturn(const Game& game, Profile profile, const Peak& peak) {
  const Range inputs = game.player(1).inputs;
  const double cosine = std::cos(peak.frequency), sine = std::sin(peak.frequency);
  Matrix H(inputs.size, 2);
  for (Index i = 0; i < inputs.size; ++i) {
    H.row(i) << peak.direction[i].real(), -peak.direction[i].imag();
  }
  profile[1] = {.player = profile[1].player,
                .F = Matrix{{cosine, -sine}, {sine, cosine}},
                .H = H,
                .initial = Vector::Unit(2, 0)};
  constexpr int kSettled = 2000, kSteps = 8000;
  const Trajectory path = Simulate(game, profile, {.steps = kSteps});
  const Cost& cost = game.model().costs[0];
  const auto sum = [](const Matrix& signal, const Matrix& weight) {
    return Product(weight, signal).cwiseProduct(signal).sum();
  };
  const Matrix u = path.inputs.rightCols(kSteps - kSettled);
  return (sum(path.states.rightCols(u.cols()), cost.Q) + sum(u, cost.R)) /
         -sum(Rows(u, inputs), Block(cost.R, inputs, inputs));
}

TEST_CASE("the peak gains against the paper's strategies are the reference ones") {
  const auto [name, gain] = GENERATE(table<std::string, double>(
      {{"equal-sensors", 0.644}, {"noisy-pursuer", 2.073}, {"agile-noisy-pursuer", 1.855}}));
  CAPTURE(name);
  const Game game = Shipped(name);
  const PayoffDiagnosis diagnosis = DiagnosePayoff(game, Solved(game).strategies, 1);
  const Peak peak = diagnosis.peak.value_or(Peak());
  CHECK(peak.gain == Approx(gain).margin(5e-4));
  CHECK(diagnosis.bounded == (gain < 1));
  if (diagnosis.bounded) return;
  CHECK(peak.frequency == 0);
  CHECK(std::abs(peak.direction.at(1)) == Approx(1));  // Along the noisy axis.
}

TEST_CASE("the Riccati verdict changes at the penalty that the frequency test names") {
  const unsigned seed = GENERATE(range(1U, 25U));
  const RandomGameOptions options{.states = static_cast<int>(2 + seed % 5),
                                  .inputs = {2, static_cast<int>(1 + seed % 3)},
                                  .spectral_radius = seed % 2 == 0 ? 0.95 : 1.2,
                                  .penalty_margin = seed % 4 < 2 ? 0.5 : 2};
  GameSpec spec = RandomGame(options, seed);
  if (seed % 3 == 0) spec.discount = 0.95;
  CAPTURE(seed);
  const Game game(spec);
  Profile profile = LqgAgainstIdle(game);
  const auto check_threshold = [&](int player) {
    const PayoffDiagnosis diagnosis = DiagnosePayoff(game, profile, player);
    REQUIRE(diagnosis.peak.has_value());
    CHECK(diagnosis.bounded == BestResponse(game, profile, player).bounded);
    const double factor = diagnosis.penalty_factor.value_or(0);
    if (factor == 0) return factor;
    CHECK(BestResponse(WithPenaltyTimes(game, player, factor * 1.0001), profile, player).bounded);
    CHECK(!BestResponse(WithPenaltyTimes(game, player, factor / 1.0001), profile, player).bounded);
    return factor;
  };
  const double factor = check_threshold(1);
  REQUIRE(factor > 0);
  // The minimiser can exploit a maximiser that spends freely.
  profile[1] = BestResponse(WithPenaltyTimes(game, 1, 1.2 * factor), profile, 1).strategy;
  check_threshold(0);
}

TEST_CASE("the input that a diagnosis names earns what it says") {
  const unsigned seed = GENERATE(range(1U, 7U));
  CAPTURE(seed);
  const Game game(RandomGame({.penalty_margin = 0.5}, seed));
  const Profile profile = LqgAgainstIdle(game);
  const Peak peak = DiagnosePayoff(game, profile, 1).peak.value_or(Peak());
  CHECK(SimulatedReturn(game, profile, peak) == Approx(peak.gain - 1).margin(0.01));

  Peak detuned = peak;
  detuned.frequency = std::fmod(peak.frequency + 1, std::numbers::pi);
  CHECK(SimulatedReturn(game, profile, detuned) < peak.gain - 1.01);
}

TEST_CASE("an unstable loop is named as the cause") {
  const Game game(RandomGame({.spectral_radius = 1.2}, 1));
  const PayoffDiagnosis diagnosis = DiagnosePayoff(game, IdleProfile(game), 1);
  CHECK(diagnosis.unstable);
  CHECK(!diagnosis.bounded);
  CHECK(!diagnosis.penalty_factor);
  CHECK(diagnosis.spectral_radius.value_or(0) == Approx(1.2));
}

// x' = a x + u + v, with the cost x² + u² − s v².
constexpr const char* kScalarGame = R"(
A: 0
W: 1
players:
  - {name: holder, B: 1, C: 1, V: 1}
  - {name: pusher, B: 1, C: 1, V: 1}
cost: {Q: 1, R: {holder: 1, pusher: -4}}
)";

TEST_CASE("the least penalty of a scalar game is the one worked by hand") {
  // With a = 0, P = 1 and the maximiser needs s > 1. With a = 1, P² (1 − 1/s) = P (1 − 1/s) + 1,
  // which meets s = P at 2. With one step to go, P is the final weight.
  const auto [settings, least] = GENERATE(table<std::vector<std::string>, double>(
      {{{"A=0"}, 1}, {{"A=1"}, 2}, {{"A=1", "horizon=1", "cost.Q_final=3"}, 3}}));
  const GameDiagnosis diagnosis = DiagnoseGame(FromText(kScalarGame, settings));
  CHECK(diagnosis.critical_penalty.value_or(0) == Approx(-least).epsilon(1e-6));
}

TEST_CASE("check names the player and the mode at fault") {
  const std::string game = ShippedGame("equal-sensors");
  const ProgramRun sound = RunLqgame({"check", game});
  CHECK(sound.status == 0);
  CHECK_THAT(sound.out, Contains("stabilisable by pursuer") && Contains("R below -1"));

  const ProgramRun blind =
      RunLqgame({"check", game, "--set", "players.pursuer.C=[[1,0,0,0],[0,0,0,1]]"});
  CHECK(blind.status == 3);
  CHECK_THAT(blind.out, Contains("cannot see eigenvalue 1 (state 2)"));
  CHECK_THAT(blind.err, Contains("detectable by pursuer"));

  const ProgramRun cheap = RunLqgame({"check", game, "--set", "cost.R.evader=-0.5", "--json"});
  CHECK(cheap.status == 3);
  CHECK_THAT(cheap.out, Contains("\"holds\": false") && Contains("\"critical_penalty\": -1.0"));
}

TEST_CASE("certify saves a best response, or explains why there is none") {
  const TemporaryDirectory folder;
  const std::string saved = folder.path() / "result.json", reply = folder.path() / "reply.json";
  const auto certify = [&](const std::string& name) {
    WriteResult(Solved(Shipped(name)), saved);
    return RunLqgame(
        {"certify", ShippedGame(name), saved, "--save-response", "evader", "-o", reply});
  };
  const ProgramRun unbounded = certify("noisy-pursuer");
  CHECK(unbounded.status == 3);
  CHECK_THAT(unbounded.out, Contains("(0, 1)") && Contains("2.073") && Contains("-16.58"));
  CHECK(!std::filesystem::exists(reply));

  CHECK(certify("equal-sensors").status == 0);
  const Evaluation exploited = Evaluate(Shipped("equal-sensors"), ReadResult(reply).strategies);
  CHECK(RelativeError(exploited.costs[0], 2.899608768e-3) < 1e-7);
}

}  // namespace
}  // namespace lqgame::test
