// Games beyond the paper's: each extension reduces to the plain game, has the cost that simulation
// finds, and has a certificate that no deviation beats.
#include <cmath>

#include "lqgame/linear_algebra.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

const auto kMethods = {"forward-backward", "full-information", "lqg"};

std::optional<int> EitherHorizon() {
  return GENERATE(std::optional<int>(), std::optional<int>(10));
}

GameSpec AsGeneralSum(GameSpec spec) {
  CostSpec cost = spec.cost.value_or(CostSpec{});
  spec.cost.reset();
  spec.players[0].cost = cost;
  for (auto* term : {&cost.Q, &cost.R}) term->values()[0] *= -1;
  spec.players[1].cost = cost;
  return spec;
}

// The first two players' costs and regrets are those of the plain zero-sum game.
void CheckReduces(const GameSpec& extended, const GameSpec& plain) {
  for (const char* method : {"", "forward-backward", "full-information", "lqg", "best-response"}) {
    CAPTURE(method);
    const PluginChoice choice = *method != 0 ? PluginChoice(method) : PluginChoice();
    const Result expected = Solved(Game(plain), choice);
    const Result found = Solved(Game(extended), choice);
    const double tolerance = choice.name == "best-response" ? 1e-6 : 1e-8;
    CHECK(RelativeError(found.cost(), expected.cost()) < tolerance);
    for (std::size_t i = 0; i < 2; ++i) {
      CHECK(found.certificate.value_or(Certificate{}).regret.at(i) ==
            Approx(expected.certificate.value_or(Certificate{}).regret.at(i))
                .epsilon(0)
                .margin(tolerance * expected.cost()));
    }
  }
}

TEST_CASE("a zero-sum game written as general-sum is the same game") {
  const GameSpec spec = UnequalGame(GENERATE(1U, 2U, 3U), EitherHorizon());
  CheckReduces(AsGeneralSum(spec), spec);
}

TEST_CASE("multiplicative noise of no variance, or of no effect, changes nothing") {
  const GameSpec spec = UnequalGame(GENERATE(1U, 2U), EitherHorizon());
  GameSpec noisy = spec;
  noisy.multiplicative_noise = {{.variance = 0, .A = Matrix::Ones(3, 3)}};
  CHECK(Solved(Game(noisy)).cost() == Solved(Game(spec)).cost());
  // This one takes the path of the extra terms.
  noisy.multiplicative_noise[0].variance = 1e-14;
  CheckReduces(noisy, spec);
}

TEST_CASE("a third player without influence changes nothing") {
  const GameSpec spec = UnequalGame(GENERATE(1U, 2U), EitherHorizon());
  GameSpec three = AsGeneralSum(spec);
  for (PlayerSpec& player : three.players) {
    if (player.cost) player.cost->R = BlockDiagonal({player.cost->R[0], Matrix::Zero(1, 1)});
  }
  three.players.push_back(
      {.name = "bystander",
       .B = Matrix::Zero(3, 1),
       .C = Matrix::Ones(1, 3),
       .V = Matrix::Ones(1, 1),
       .cost = CostSpec{.Q = Matrix::Identity(3, 3), .R = Matrix::Identity(4, 4)}});
  for (const char* method : kMethods) {
    CAPTURE(method);
    const Result expected = Solved(Game(spec), method);
    const Result found = Solved(Game(three), method);
    CHECK(RelativeError(found.cost(), expected.cost()) < 1e-8);
    CHECK(found.certificate.value_or(Certificate{}).regret.at(1) ==
          Approx(expected.certificate.value_or(Certificate{}).regret.at(1))
              .margin(1e-8 * expected.cost()));
  }
}

// The pair (a game with affine terms, the same game with one more state, which is always 1).
std::pair<GameSpec, GameSpec> AffineAndLifted(unsigned seed, std::optional<int> horizon) {
  std::mt19937_64 random(seed);
  GameSpec affine = UnequalGame(seed, horizon);
  affine.discount = 0.9;
  GameSpec lifted = affine;
  const CostSpec plain = affine.cost.value_or(CostSpec{});
  const Vector c = Uniform(random, 3, 1);
  const Vector q = Uniform(random, 3, 1);
  const Vector r = Uniform(random, 3, 1);
  const Vector target = Uniform(random, 3, 1);
  affine.c = c;
  affine.cost = CostSpec{.Q = plain.Q, .R = plain.R, .q = q, .r = r, .x_ref = target};

  const Matrix zero = Matrix::Zero(1, 1);
  Matrix A = BlockDiagonal({affine.A[0], Matrix::Ones(1, 1)});
  A.col(3).head(3) = c;
  lifted.A = A;
  lifted.W = BlockDiagonal({affine.W[0], zero});
  lifted.X0 = BlockDiagonal({affine.X0, zero});
  lifted.x0 = Vector::Ones(4);
  lifted.x0.head(3) = affine.x0;
  for (PlayerSpec& player : lifted.players) {
    player.B = BlockDiagonal({player.B[0], Matrix(1, 0)});
    player.C = BlockDiagonal({player.C[0], Matrix(0, 1)});
  }
  Matrix miss = Matrix::Identity(3, 4);
  miss.col(3) = -target;
  Matrix Q = Congruence(miss.transpose(), plain.Q[0]);
  Q.col(3).head(3) += q;
  Q.row(3).head(3) += q.transpose();
  Matrix N = Matrix::Zero(4, 3);
  N.row(3) = r.transpose();
  lifted.cost = CostSpec{.Q = Q, .N = N, .R = plain.R};
  return {affine, lifted};
}

TEST_CASE("an affine game is the same game with a constant state") {
  const auto [affine, lifted] = AffineAndLifted(GENERATE(1U, 2U, 3U), EitherHorizon());
  CheckReduces(affine, lifted);
}

// A seeded game with every term at once.
GameSpec EveryTerm(unsigned seed, std::optional<int> horizon) {
  std::mt19937_64 random(seed);
  GameSpec spec = RandomGame({.states = 2,
                              .inputs = {1, 2, 1},
                              .readings = {1, 0, 2},
                              .horizon = horizon,
                              .spectral_radius = 0.7},
                             seed);
  spec.discount = seed % 2 == 0 ? 1 : 0.9;
  spec.c = Vector(Uniform(random, 2, 1));
  for (PlayerSpec& player : spec.players) {
    if (!player.C.empty()) player.D = 0.3 * Uniform(random, player.C[0].rows(), 4);
    if (!player.cost) continue;
    player.cost->N = 0.1 * Uniform(random, 2, 4);
    player.cost->R = player.cost->R[0] + 0.05 * Matrix::Ones(4, 4);
    player.cost->x_ref = Vector(Uniform(random, 2, 1));
    player.cost->r = Vector(0.1 * Uniform(random, 4, 1));
  }
  spec.multiplicative_noise = {{.variance = 0.05,
                                .A = Uniform(random, 2, 2),
                                .B = Uniform(random, 2, 4),
                                .C = Uniform(random, 3, 2)}};
  return spec;
}

void CheckCostAndCertificate(const Game& game, const Profile& profile) {
  const std::vector<double> exact = Evaluate(game, profile).costs;
  const SampledCost sampled = MonteCarlo(game, profile, {.runs = 600});
  for (std::size_t i = 0; i < exact.size(); ++i) {
    CHECK(std::abs(sampled.costs[i] - exact[i]) < 4 * sampled.standard_errors[i]);
  }

  const Certificate certificate = Certify(game, profile);
  std::mt19937_64 random(7);
  for (int i = 0; i < game.num_players(); ++i) {
    const Player& player = game.player(i);
    CAPTURE(player.name);
    const auto gain = [&](const Profile& deviation) {
      const Evaluation evaluation = Evaluate(game, deviation);
      const double change = exact[player.objective] - evaluation.costs[player.objective];
      return evaluation.stable ? player.sign * change : -kInfinity;
    };
    const Response response = BestResponse(game, profile, i);
    REQUIRE(response.bounded);
    Profile best = profile;
    best[i] = response.strategy;
    const double round_off = 1e-9 * std::abs(exact[player.objective]);
    CHECK(std::abs(gain(best) - certificate.regret[i]) < round_off);
    // Small moves from the best response are the likeliest to beat a wrong one.
    double most = -kInfinity;
    for (const double size : {1e-1, 1e-2, 1e-3, 1e-4}) {
      for (int trial = 0; trial < 5; ++trial) {
        most = std::max({most, gain(Deviation(profile, i, size, random)),
                         gain(Deviation(best, i, size, random))});
      }
    }
    CHECK(std::isfinite(most));
    CHECK(most < certificate.regret[i] + round_off);
  }
}

TEST_CASE("each example has the cost that simulation finds, and no deviation beats its regret") {
  const char* name = GENERATE("tracking", "sensor-attack", "shared-resource", "two-pursuers",
                              "unreliable-pursuer");
  const std::string horizon = GENERATE("infinite", "25");
  const char* method = GENERATE("forward-backward", "full-information");
  CAPTURE(name, horizon, method);
  const Game game = Shipped(name, {"horizon=" + horizon});
  const Result result = Solved(game, method);
  CheckCostAndCertificate(game, result.strategies);
  if (result.method.name == "full-information") {
    CHECK(result.certificate.value_or(Certificate{}).gap < 1e-8);
  } else {
    CHECK(RelativeError(Solved(game).cost(), result.cost()) < 1e-7);
  }
}

TEST_CASE("and so has a random game with every term at once") {
  const unsigned seed = GENERATE(range(1U, 5U));
  const Game game(EveryTerm(seed, EitherHorizon()));
  CAPTURE(seed, game.finite());
  const Result result = Solved(game);
  CheckCostAndCertificate(game, result.strategies);
  CHECK_THAT(result.certificate.value_or(Certificate{}).scope,
             Catch::Contains("linear strategies"));
}

TEST_CASE("alone, a player's forward-backward strategy is its best one") {
  const Game game = FromText(
      R"(
    A: [[1, 0.2], [-0.3, 0.8]]
    c: [0.1, 0]
    W: 0.1
    X0: 1
    players: [{name: one, B: "[0; 1]", C: "[1 0]", V: 0.2, D: 0.5}]
    cost: {Q: 1, R: 2, N: "[0.2; 0.1]", x_ref: [1, 0]}
    multiplicative_noise: [{variance: 0.03, A: "[0 1; 1 0]", B: "[0; 1]", C: "[1 1]"}]
  )",
      {GENERATE("horizon=infinite", "horizon=12"), GENERATE("discount=1", "discount=0.9")});
  const Result result = Solved(game, "forward-backward:estimator=exact");
  CHECK(RelativeError(result.cost(), Solved(game, "lqg").cost()) < 1e-9);
}

}  // namespace
}  // namespace lqgame::test
