// The method sdp, as a user meets it.
#include <future>

#include "lqgame/guarantee.h"
#include "support/catch.h"
#include "support/games.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame {
namespace {

using Catch::Contains;

double GuaranteeOf(const Result& result) { return result.details.values.at("guarantee"); }

double UpperOf(const Result& result) { return result.certificate.value_or(Certificate{}).upper; }

TEST_CASE("sdp meets the optima that CSDP and DSDP agree on for the unreduced program") {
  struct Reference {
    std::string game;
    std::vector<std::string> settings;
    double optimum, upper;
  };
  const Reference reference = GENERATE(values<Reference>({
      {"equal-sensors", {}, 3.530769097e-3, 2.957623e-3},
      {"sharp-pursuer", {}, 1.611225246e-3, 1.192858e-3},
      {"sharp-evader", {}, 4.111034934, 4.036010},
      {"slow-pursuer", {}, 5.275522899e-3, 4.083176e-3},
      {"noisy-pursuer", {}, 1.508676808e-2, 1.242704e-2},
      {"agile-noisy-pursuer", {}, 8.503987107e-3, 7.055608e-3},
      {"equal-sensors", {"cost.R.evader=-1.5"}, 0.1664532206, 0.135177},
  }));
  CAPTURE(reference.game, reference.settings);
  const Result result = test::Solved(test::Shipped(reference.game, reference.settings), "sdp");
  CHECK(test::RelativeError(GuaranteeOf(result), reference.optimum) < 1e-8);
  CHECK(test::RelativeError(UpperOf(result), reference.upper) < 1e-5);
  CHECK(result.cost() == Approx(UpperOf(result)).epsilon(1e-7));
  CHECK(result.strategies[0].memory() == 4);
}

TEST_CASE("sdp proves that a penalty is too small, and gives the least") {
  const Game game = test::Shipped("equal-sensors", {"cost.R.evader=-0.9"});
  const Result result = Solve(game, {.method = "sdp"});
  CHECK(result.summary.status == Status::kUnbounded);
  CHECK(result.strategies.empty());
  CHECK_THAT(result.summary.message, Contains("every time-invariant linear strategy"));
  const double least = -0.9 * result.details.values.at("penalty_factor");
  const std::string enough = "cost.R.evader=" + std::to_string(1.01 * least);
  CHECK(Solve(test::Shipped("equal-sensors", {enough}), {.method = "sdp"}).converged());
}

TEST_CASE("sdp gives a minimiser who sees the state the gains of full information") {
  const Game game = test::Shipped(GENERATE("equal-sensors", "tracking")).WithStateSeenBy({0, 1});
  const Result result = test::Solved(game, "sdp");
  const Result informed = test::Solved(game, "full-information");
  CHECK(GuaranteeOf(result) == Approx(informed.cost()).epsilon(1e-9));
  for (int i = 0; i < 2; ++i) {
    CHECK(test::RelativeError(result.strategies[i].D[0], informed.strategies[i].D[0]) < 1e-8);
  }
}

TEST_CASE("with cross terms, a discount and affine terms, no nearby strategy guarantees more") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  const double discount = GENERATE(1.0, 0.9);
  CAPTURE(seed, discount);
  std::mt19937_64 random(seed);
  GameSpec spec = test::UnequalGame(seed);
  spec.discount = discount;
  spec.c = Vector(test::Uniform(random, 3, 1));
  spec.players[0].D = Matrix(0.2 * test::Uniform(random, 1, 3));
  CostSpec cost = spec.cost.value_or(CostSpec{});
  cost.N = Matrix(0.1 * test::Uniform(random, 3, 3));
  cost.R.values()[0](0, 2) = cost.R.values()[0](2, 0) = 0.3;
  cost.x_ref = Vector(test::Uniform(random, 3, 1));
  cost.r = Vector(test::Uniform(random, 3, 1));
  spec.cost = cost;
  const Game game(spec);
  const Result result = test::Solved(game, "sdp");
  CHECK(UpperOf(result) < GuaranteeOf(result));

  // The granted maximiser: one who sees the state of the loop, as a game of its own.
  const auto granted = [&](const Profile& profile) {
    const Model loop = CloseLoop(game, profile, 1);
    const Cost& own = loop.costs[0];
    GameSpec closed{.discount = discount, .A = loop.A, .W = loop.W, .c = loop.c};
    closed.x0.resize(6);
    closed.x0 << game.x0(), profile[0].initial;
    closed.X0.setZero(6, 6);
    closed.X0.topLeftCorner(3, 3) = game.X0();
    closed.players = {{.name = "maximiser", .B = loop.B}};
    closed.cost = {.Q = Matrix(-own.Q),
                   .N = Matrix(-own.N),
                   .R = Matrix(-own.R),
                   .q = Vector(-own.q),
                   .r = Vector(-own.r),
                   .constant = -own.constant};
    return -test::Solved(Game(closed), "full-information").cost();
  };
  CHECK(granted(result.strategies) == Approx(GuaranteeOf(result)).epsilon(1e-9));
  for (int trial = 0; trial < 10; ++trial) {
    CHECK(granted(test::Deviation(result.strategies, 0, 1e-2, random)) > GuaranteeOf(result));
  }
}

TEST_CASE("a longer delay guarantees less, and needs a larger penalty") {
  double last_guarantee = 0, last_factor = 0;
  for (const int delay : {0, 1, 3}) {
    CAPTURE(delay);
    const Game game = test::Shipped("tracking", {"players.cart.delay=" + std::to_string(delay)});
    const Result result = test::Solved(game, "sdp");
    CHECK(GuaranteeOf(result) > last_guarantee);
    CHECK(UpperOf(result) <= GuaranteeOf(result));
    last_guarantee = GuaranteeOf(result);
    const double factor = FindLeastPenalty(game).factor;
    CHECK(factor > last_factor);
    last_factor = factor;
    // The library's function takes the game as it is written.
    const Profile direct = {SolveGuaranteeProgram(game).strategy, IdleProfile(game)[1]};
    CHECK(BestResponse(game, direct, 1).cost == Approx(UpperOf(result)).epsilon(1e-9));
  }
}

TEST_CASE("in continuous time the guarantee settles as the sample shortens") {
  const std::string text = R"(
time: continuous
A: [[0, 1], [0, -0.5]]
W: {diag: [0, 0.01]}
players: [{name: min, B: "[0; 1]", C: "[1 0]", V: 0.01}, {name: max, B: "[0; 1]"}]
cost: {Q: 1, R: {min: 1, max: -4}})";
  const auto guarantee = [&](const std::string& h) {
    return GuaranteeOf(test::Solved(test::FromText(text, {"sample_time=" + h}), "sdp"));
  };
  const double coarse = guarantee("1e-2"), middle = guarantee("1e-3"), fine = guarantee("1e-4");
  CHECK((coarse - middle) / (middle - fine) == Approx(10).epsilon(0.05));
}

TEST_CASE("the guarantee does not depend on the units") {
  const GameSpec spec = test::UnequalGame(GENERATE(1U, 2U, 3U));
  const double guarantee = GuaranteeOf(test::Solved(Game(spec), "sdp"));
  Matrix T(3, 3);
  T << 1e4, 2e3, 0, 0, 1, 0.5, 1e-4, 0, 1e-4;
  const Game other(test::WithWeightsTimes(test::InOtherUnits(spec, T, 1e3, 1e-5), 1e-9));
  CHECK(GuaranteeOf(test::Solved(other, "sdp")) == Approx(1e-9 * guarantee).epsilon(1e-7));
}

TEST_CASE("a reading without noise may be repeated, and an empty one adds nothing") {
  const std::string text = R"(
A: [[1, 0.1], [0, 0.9]]
W: 0.01
players: [{name: min, B: "[0; 0.1]", C: "[1 0]", V: 0}, {name: max, B: "[0; 0.1]"}]
cost: {Q: 1, R: {min: 1, max: -10}})";
  const double once = GuaranteeOf(test::Solved(test::FromText(text), "sdp"));
  const Game repeated = test::FromText(text, {"players.min.C=[1 0; 2 0; 0 0]"});
  CHECK(GuaranteeOf(test::Solved(repeated, "sdp")) == Approx(once).epsilon(1e-7));
}

TEST_CASE("sdp refuses by name what it does not take") {
  const auto refusal = [](const Game& game) {
    CHECK_THROWS_AS(Solve(game, {.method = "sdp"}), InputError);
    CHECK_THROWS_AS(SolveGuaranteeProgram(game), InputError);
    CHECK_THROWS_AS(FindLeastPenalty(game), InputError);
    return WhyNoGuaranteeProgram(game);
  };
  const auto changed = [&](const std::string& setting) {
    return refusal(test::Shipped("equal-sensors", {setting}));
  };
  CHECK_THAT(changed("horizon=10"), Contains("infinite horizon"));
  CHECK_THAT(changed("cost.Q=-1e-3"), Contains("indefinite weights"));
  CHECK_THAT(changed("cost.R.evader=8"), Contains("write -8"));
  CHECK_THAT(refusal(test::Shipped("shared-resource")), Contains("zero-sum"));
  CHECK_THAT(refusal(test::Shipped("unreliable-pursuer")), Contains("multiplicative noise"));
  CHECK_THAT(refusal(Game(RandomGame({.inputs = {1}, .readings = {1}}, 1))),
             Contains("two players"));
  GameSpec large{.A = Matrix::Zero(21, 21),
                 .cost = CostSpec{.R = Matrix(Vector{{1, -1}}.asDiagonal())}};
  large.players = {{"min", Matrix::Ones(21, 1), Matrix::Ones(20, 21), Matrix::Identity(20, 20)},
                   {"max", Matrix::Ones(21, 1)}};
  CHECK_THAT(refusal(Game(large)), Contains("at most 40 states and readings"));
}

TEST_CASE("threads that solve at once get the answer of one alone") {
  const Game game(RandomGame({.states = 5}, 1));
  const auto solve = [&] { return SolveGuaranteeProgram(game).guarantee; };
  const double alone = solve();
  std::vector<std::future<double>> answers(8);
  for (auto& answer : answers) answer = std::async(std::launch::async, solve);
  for (auto& answer : answers) CHECK(answer.get() == alone);
}

TEST_CASE("the solver prints nothing, and ignores its parameter file") {
  const test::TemporaryDirectory folder;
  folder.Write("param.csdp", "maxiter=1\nprintlevel=3\n");
  const test::ProgramRun run = test::RunShell(
      "cd " + test::ShellQuote(folder.path()) + " && " + test::Program() + " solve " +
      test::ShellQuote(test::ShippedGame("equal-sensors")) + " --method sdp --json");
  CHECK(run.status == 0);
  CHECK(run.err.empty());
  CHECK_THAT(run.out, Catch::StartsWith("{") && Catch::EndsWith("}\n"));
}

TEST_CASE("check prints the least penalty, or why it has none") {
  const std::string game = test::ShippedGame("equal-sensors");
  const test::ProgramRun run = test::RunLqgame({"check", game});
  CHECK(run.status == 0);
  CHECK_THAT(run.out, Contains("pursuer can bound the payoff of evader when, and only when,"));
  CHECK_THAT(test::RunLqgame({"check", game, "--json"}).out, Contains("\"least_penalty\""));
  CHECK_THAT(test::RunLqgame({"check", game, "--set", "horizon=5"}).out,
             Contains("not computed: it needs an infinite horizon"));
}

}  // namespace
}  // namespace lqgame
