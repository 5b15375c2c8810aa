// Delays and correlated noise, against the same games with them written into the state by hand.
#include <cmath>

#include "lqgame/diagnosis.h"
#include "lqgame/io.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Settings = std::vector<std::string>;

const std::string kDuel = R"yaml(
parameters:
  A: [0.9 0.3; -0.1 0.7]
  W: [0.2 0.05; 0.05 0.3]
  B1: [0.2; 1]
  B2: [0.3; -0.2]
  C1: [1 0]
  C2: [0.5 1]
  Q: [1 0.2; 0.2 0.5]
  Z: zeros(2)
  z: zeros(2, 1)
A: A
W: W
x0: [1, -2]
X0: [0.5 0.1; 0.1 0.4]
players:
  - {name: a, B: B1, C: C1, V: 0.3}
  - {name: b, B: B2, C: C2, V: 0.2}
cost:
  Q: Q
  R: {a: 1, b: -8}
)yaml";

const Settings kPublicNoise = {"players.a.V=null", "players.b.V=null", "V=[0.3 0.15; 0.15 0.2]"};

Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Restatement {
  std::string name;
  Settings feature, by_hand;
};

// The state of each game by hand is in its name.
const std::vector<Restatement> kRestatements = {
    {"S: (x, v), where w = [0.5; -0.4] v + the rest",
     {"players.a.S=0.3 * [0.5; -0.4]"},
     {"A=[A [0.5; -0.4]; 0 0 0]", "W=blkdiag(W - 0.3 * [0.5; -0.4] * [0.5 -0.4], 0.3)",
      "players.a={name: a, B: [B1; 0], C: [C1 1], V: 0}",
      "players.b={name: b, B: [B2; 0], C: [C2 0], V: 0.2}", "cost.Q=blkdiag(Q, 0)"}},
    {"stacked V: (x, the noise that is shared)",
     kPublicNoise,
     {"A=blkdiag(A, 0)", "W=blkdiag(W, 0.15)",
      "players.a={name: a, B: [B1; 0], C: [C1 1], V: 0.15}",
      "players.b={name: b, B: [B2; 0], C: [C2 1], V: 0.05}", "cost.Q=blkdiag(Q, 0)"}},
    {"delays 2 and 3: (x, the last x, the x before)",
     {"players.a.delay=2", "players.b.delay=3"},
     {"A=[A Z Z; eye(4, 6)]", "W=blkdiag(W, Z, Z)",
      "players.a={name: a, B: [B1; z; z], C: [z' C1 z'], V: 0.3}",
      "players.b={name: b, B: [B2; z; z], C: [z' z' C2], V: 0.2}", "cost.Q=blkdiag(Q, Z, Z)"}},
    {"delay 0: (x, w), with a reading of the next x",
     {"players.a.delay=0"},
     {"A=[A eye(2); Z Z]", "W=blkdiag(Z, W)",
      "players.a={name: a, B: [B1; z], C: [C1*A C1], V: 0.3, D: C1 * [B1 B2]}",
      "players.b={name: b, B: [B2; z], C: [C2 z'], V: 0.2}", "cost.Q=blkdiag(Q, Z)"}},
    {"delay 0 with shared noise: (x, w, the next noise that is shared, this step's)",
     kPublicNoise + Settings{"players.a.delay=0"},
     {"A=blkdiag([A eye(2); Z Z], [0 0; 1 0])", "W=blkdiag(Z, W, 0.15, 0)",
      "players.a={name: a, B: [B1; z; z], C: [C1*A C1 1 0], V: 0.15, D: C1 * [B1 B2]}",
      "players.b={name: b, B: [B2; z; z], C: [C2 z' 0 1], V: 0.05}", "cost.Q=blkdiag(Q, Z, Z)"}},
    {"delay 2 against a player who sees the state: (x, the last x)",
     {"players.a.delay=2", "players.b={name: b, B: B2}"},
     {"A=[A Z; eye(2, 4)]", "W=blkdiag(W, Z)",
      "players.a={name: a, B: [B1; z], C: [z' C1], V: 0.3}", "players.b={name: b, B: [B2; z]}",
      "cost.Q=blkdiag(Q, Z)"}},
};

void CheckAgainstMonteCarlo(const Game& game, const Profile& profile) {
  const SampledCost sampled = MonteCarlo(game, profile,
                                         {.runs = game.finite()         ? 20'000
                                                  : game.discount() < 1 ? 3000
                                                                        : 400});
  const double exact = Evaluate(game, profile).costs[0];
  CHECK(std::abs(sampled.costs[0] - exact) < 4 * sampled.standard_errors[0]);
  CHECK(sampled.standard_errors[0] < 0.02 * std::abs(exact));
}

TEST_CASE("each feature has the nash value of the game by hand, and the cost that is sampled") {
  const double plain = Solved(FromText(kDuel), "nash").cost();
  for (const Restatement& restated : kRestatements) {
    DYNAMIC_SECTION(restated.name) {
      const Game game = FromText(kDuel, restated.feature);
      const Result result = Solved(game, "nash");
      const Game by_hand = FromText(kDuel, restated.by_hand + Settings{"x0=null", "X0=null"});
      CHECK(RelativeError(result.cost(), Solved(by_hand, "nash").cost()) < 1e-6);
      CHECK(RelativeError(result.cost(), plain) > 1e-4);
      CHECK(result.certificate.value_or(Certificate()).gap < 1e-6);
      CheckAgainstMonteCarlo(game, result.strategies);
    }
  }
}

TEST_CASE("strategies keep their cost through a file, and responses earn what they claim") {
  const Settings horizon = GENERATE(values<Settings>(
      {{}, {"discount=0.7"}, {"horizon=4", "discount=0.8", "players.a.C=C1 * (1 + t / 2)"}}));
  const Settings feature = GENERATE(values<Settings>(
      {{"players.a.delay=0", "players.b.delay=3", "players.b.D={a: 0.4}"},
       {"players.a.delay=0", "players.b={name: b, B: B2}"},
       {"players.a.delay=0", "players.a.S=[0.1; -0.1]", "players.b={name: b, B: B2}"},
       kPublicNoise + Settings{"players.a.delay=2", "players.b.delay=0", "players.a.S=[0.1; 0]"},
       {"players.a.delay=2", "multiplicative_noise=[{variance: 0.02, B: 1, C: 1}]"}}));
  CAPTURE(horizon, feature);
  const Game game =
      FromText(kDuel, horizon + feature + Settings{"c=[0.3, -0.2]", "cost.x_ref=[1, 0]"});
  const Result result = ParseResult(ToJson(Solved(game)));
  CHECK(RelativeError(Evaluate(game, result.strategies).costs[0], result.cost()) < 1e-10);
  CheckAgainstMonteCarlo(game, result.strategies);
  const Certificate certificate = result.certificate.value_or(Certificate());
  CHECK(certificate.gap < 0.05);
  for (const int player : {0, 1}) {
    const Response response = BestResponse(game, result.strategies, player);
    Profile deviated = result.strategies;
    deviated[static_cast<std::size_t>(player)] = response.strategy;
    CHECK(RelativeError(Evaluate(game, deviated).costs[0], response.cost) < 1e-8);
    CHECK(RelativeError(player == 0 ? certificate.lower : certificate.upper, response.cost) < 1e-8);
  }
}

TEST_CASE("every method takes delays and correlated noise") {
  const Game game = FromText(
      kDuel,
      kPublicNoise + Settings{"players.a.delay=0", "players.b.delay=2", "players.b.S=[0.05; 0.1]"});
  const double value = Solved(game, "nash").cost();
  for (const PluginInfo& info : Registry().List()) {
    if (info.factory.kind != PluginKind::kMethod || info.name == "iterated-linearization") continue;
    INFO(info.name);
    const Result result = Solve(game, {.method = info.name});
    INFO(result.summary.message);
    CHECK(result.converged());
    if (info.name == "full-information") {
      CHECK(result.cost() == Solved(FromText(kDuel), info.name).cost());
      continue;
    }
    const Certificate certificate = result.certificate.value_or(Certificate());
    CHECK(certificate.lower < value * (1 + 1e-6));
    CHECK(certificate.upper > value * (1 - 1e-6));
    CHECK(std::isfinite(certificate.upper));
  }
}

const std::string kAlone = R"(
A: [0.9 1; 0 0]
W: 1
players: [{name: a, B: [0; 1], C: [1 0], V: 1}]
cost: {Q: 1, R: 1}
)";

TEST_CASE("a result has the corrector's gain and the predictor's, whichever the strategy uses") {
  const std::string method = GENERATE("", "lqg", "forward-backward");
  const std::string delay = GENERATE("1", "0");
  CAPTURE(method, delay);
  const Result result = Solved(FromText(kAlone, {"players.a.delay=" + delay}), method);
  const auto& matrices = result.details.matrices;
  const Matrix M = matrices.at("M.a")[0];
  CHECK((M - ParseMatrix("[0.7210; 0]")).norm() < 5e-5);
  CHECK((matrices.at("L.a")[0] - ParseMatrix("[0.6489; 0]")).norm() < 5e-5);
  if (delay == "1") return;
  const Strategy& strategy = result.strategies[0];
  CHECK(!strategy.reads_state);
  CHECK(RelativeError(strategy.D[0], Times({matrices.at("K.a")[0], M})) < 1e-8);
  CHECK(RelativeError(strategy.to_estimate, Matrix::Identity(2, 2)) == 0);
}

TEST_CASE("with delay 0 the first input uses the first reading") {
  // u = −½ E[x | y] = −¼ y leaves 1 + (½ + ½ · ½), where a blind player pays 1 + 1.
  const Game game = FromText(
      "horizon: 1\nA: 1\nX0: 1\nplayers: [{B: 1, C: 1, V: 1, delay: 0}]\ncost: {Q: 1, R: 1}");
  const Result result = Solved(game, GENERATE("", "lqg"));
  CHECK(result.cost() == Approx(1.75));
  CHECK(result.strategies[0].D[0](0) == Approx(-0.25));
}

TEST_CASE("a strategy may not act on a reading sooner than its delay allows") {
  const auto with = [](int delay) {
    return FromText(kDuel, {"players.a.delay=" + std::to_string(delay)});
  };
  const Profile slow = Solved(with(2)).strategies;
  CHECK(Evaluate(with(1), slow).costs == Evaluate(with(2), slow).costs);
  CHECK_THROWS_WITH(Evaluate(with(3), slow), Catch::Contains("after 2 steps, but its player has"));
  CHECK_THROWS_WITH(Evaluate(with(1), Solved(with(0)).strategies), Catch::Contains("may have D"));
}

TEST_CASE("an unbounded payoff is explained in a game with delays too") {
  const Game game = FromText(kDuel, {"players.a.delay=0", "players.b.delay=2"});
  const Profile profile = Solved(game).strategies;
  const PayoffDiagnosis diagnosis = DiagnosePayoff(game, profile, 1);
  CHECK(diagnosis.bounded);
  const double critical = 8 * diagnosis.penalty_factor.value_or(0);
  for (const double margin : {0.99, 1.01}) {
    const Game variant = FromText(kDuel, {"players.a.delay=0", "players.b.delay=2",
                                          "cost.R.b=" + std::to_string(-critical * margin)});
    CHECK(BestResponse(variant, profile, 1).bounded == (margin > 1));
  }
}

TEST_CASE("a reading that leaves little of the estimate costs the strategy no accuracy") {
  const Result result = Solved(Game(RandomGame({.states = 3, .all_features = true}, 266)), "nash");
  CHECK(result.certificate.value().gap < 1e-6);
}

TEST_CASE("timing and noise that make no game are refused with the cause") {
  const auto [settings, message] = GENERATE(table<Settings, std::string>({
      {{"players.a.delay=0", "players.a.D={b: 1}"}, "players.a.D: with 'delay: 0'"},
      {{"players.a.delay=-1"}, "players.a.delay: expected a whole number from 0"},
      {{"players.a.delay=2048"}, "within the limit of 2048"},
      {{"players.b={name: b, B: B2, delay: 2}"}, "give it C: 1 and V: 0"},
      {{"players.b={name: b, B: B2, S: B2}"}, "players.b.C: this key is missing"},
      {{"players.a.S=[1; 0]"}, "players.a.S: is too large for W and V"},
      {{"V=1"}, "players.a.V: the game has a V over all readings too"},
      {kPublicNoise + Settings{"V(1,2)=1"}, "V: expected a covariance"},
      {{"players.a.delay=0", "multiplicative_noise=[{variance: 0.1, B: 1}]"}, "'a' has 'delay: 0'"},
  }));
  CHECK_THROWS_WITH(Solve(FromText(kDuel, settings)), Catch::Contains(message));
}

}  // namespace
}  // namespace lqgame::test
