// The games of Guan, Shames and Summers, against values from an independent NumPy program.
#include <array>
#include <cmath>

#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

constexpr double kReferenceTolerance = 1e-7;

struct Bounded {
  double cost, lower, upper;
};

struct PaperGame {
  const char* name;
  double lqg;
  Bounded limited;
  double full_information;
};

constexpr std::array<PaperGame, 6> kPaperGames{{
    {"equal-sensors",
     2.624825038e-3,
     {2.871546210e-3, 2.850545851e-3, 2.899608768e-3},
     1.133949697e-3},
    {"sharp-pursuer",
     1.091561567e-3,
     {1.192916475e-3, 1.091561867e-3, 1.192916477e-3},
     1.473234981e-3},
    {"sharp-evader", 3.858275984, {3.862315118, 3.862315115, 4.070359209}, 1.026845760e-3},
    {"slow-pursuer",
     3.240667986e-3,
     {3.832663221e-3, 3.752335179e-3, 3.877037278e-3},
     1.653813520e-3},
    {"noisy-pursuer", 5.805831606e-3, {7.572122962e-3, 7.526272616e-3, kInfinity}, 1.133949697e-3},
    {"agile-noisy-pursuer",
     4.850112392e-3,
     {5.539021383e-3, 5.522396421e-3, kInfinity},
     8.605153788e-4},
}};

void CheckAgainst(const Bounded& expected, const Result& result) {
  const Certificate certificate = result.certificate.value_or(Certificate{});
  CHECK(RelativeError(result.cost(), expected.cost) < kReferenceTolerance);
  CHECK(RelativeError(certificate.lower, expected.lower) < kReferenceTolerance);
  CHECK(RelativeError(certificate.upper, expected.upper) < kReferenceTolerance);
  // A pursuer who is held to stable loops, and would gain by leaving them, is warned of too.
  const bool narrowed = certificate.scope != "all strategies";
  CHECK(std::ssize(certificate.warnings) == std::isinf(expected.upper) + narrowed);
}

TEST_CASE("every solver reaches the costs and bounds of the six games") {
  const PaperGame paper = GENERATE(from_range(kPaperGames));
  const std::string method = GENERATE("forward-backward", "policy-iteration");
  const std::string solver = GENERATE("iterate", "damped", "anderson", "newton");
  CAPTURE(paper.name, method, solver);
  CheckAgainst(paper.limited, Solved(Shipped(paper.name), method + ":solver=" + solver));
}

TEST_CASE("the baselines of the six games") {
  const PaperGame paper = GENERATE(from_range(kPaperGames));
  CAPTURE(paper.name);
  const Game game = Shipped(paper.name);
  CHECK(RelativeError(Solved(game, "lqg").cost(), paper.lqg) < kReferenceTolerance);
  const double value = paper.full_information;
  CheckAgainst({value, value, value}, Solved(game, "full-information"));
}

TEST_CASE("policy iteration is the stationary default, and takes tens of steps") {
  int quick = 0;
  for (const PaperGame& paper : kPaperGames) {
    const Result result = Solved(Shipped(paper.name));
    CHECK(result.method.name == "policy-iteration");
    CheckAgainst(paper.limited, result);
    quick += result.summary.iterations <= 30 ? 1 : 0;
  }
  CHECK(quick >= 5);
}

TEST_CASE("the gains of the main game") {
  const Result result = Solved(Shipped("equal-sensors"));
  const auto check = [&](const char* name, double position, double velocity) {
    CAPTURE(name);
    Matrix gain = result.details.matrices.at(name)[0];
    if (gain.rows() == 4) gain = Transposed(gain);
    CHECK(RelativeError(gain(0, 0), position) < kReferenceTolerance);
    CHECK(RelativeError(gain(1, 3), velocity) < kReferenceTolerance);
  };
  check("K.pursuer", -0.0333945291, -0.2799651357);
  check("K.evader", -0.0041743161, -0.0349956420);
  check("L.pursuer", 0.0559619650, 0.0153269905);
  check("L.evader", 0.0410602885, 0.0077749846);
}

TEST_CASE("the main game on finite horizons") {
  const auto check = [](int horizon, const char* method, const Bounded& expected) {
    CAPTURE(horizon, method);
    const Game game = Shipped("equal-sensors", {"horizon=" + std::to_string(horizon)});
    CheckAgainst(expected, Solved(game, method));
  };
  check(1, "forward-backward", {0.2080204, 0.2080204, 0.2080204});
  check(150, "forward-backward", {15.41059167, 15.31156879, 15.43859132});
  check(1000, "forward-backward", {18.88034052, 18.74827727, 18.93792581});
  for (const char* method :
       {"forward-backward:solver=iterate", "forward-backward:solver=damped",
        "forward-backward:solver=anderson", "forward-backward:solver=newton"}) {
    check(50, method, {6.014305506, 6.013498922, 6.014409375});
  }
}

TEST_CASE("the other estimators on the main game") {
  const std::string method = GENERATE("forward-backward", "policy-iteration");
  const auto check = [&](const std::string& estimator, const Bounded& expected) {
    CAPTURE(method, estimator);
    CheckAgainst(expected,
                 Solved(Shipped("equal-sensors"), method + ":estimator=(" + estimator + ")"));
  };
  check("paper:noise=shared", {2.873297795e-3, 2.868274610e-3, 2.893083073e-3});
  check("paper:weights=cost-to-go", {2.866324764e-3, 2.858873020e-3, 2.895009979e-3});
  check("paper:noise=shared,weights=cost-to-go", {2.891717426e-3, 2.891436146e-3, 2.892953863e-3});
  check("exact", {2.874327004e-3, 2.870332674e-3, 2.892967152e-3});
}

TEST_CASE("the rounds of best response on the main game") {
  const Result result = Solved(Shipped("equal-sensors"), "best-response");
  const auto& series = result.details.series;
  const auto check = [&](std::size_t round, double memory, double pursuer, double evader) {
    CAPTURE(round);
    CHECK(series.at("memory.pursuer").at(round - 1) == memory);
    CHECK(RelativeError(series.at("cost.pursuer").at(round - 1), pursuer) < kReferenceTolerance);
    CHECK(RelativeError(series.at("cost.evader").at(round - 1), evader) < kReferenceTolerance);
  };
  check(1, 4, 2.624825038e-3, 3.038077132e-3);
  check(2, 12, 2.793202289e-3, 2.937154976e-3);
  check(5, 36, 2.888624832e-3, 2.895258447e-3);
  check(18, 140, 2.892556524e-3, 2.892558327e-3);
  CHECK(RelativeError(result.cost(), 2.8925575e-3) < kReferenceTolerance);
  CHECK(Solved(Shipped("equal-sensors"), "best-response:absolute_tolerance=1e-5")
            .summary.iterations == 5);
}

TEST_CASE("best response converges on the sharp games and is unbounded on the last three") {
  CHECK(RelativeError(Solved(Shipped("sharp-pursuer"), "best-response").cost(), 1.0915626e-3) <
        kReferenceTolerance);
  CHECK(RelativeError(Solved(Shipped("sharp-evader"), "best-response").cost(), 4.0241094) <
        kReferenceTolerance);
  for (const char* name : {"slow-pursuer", "noisy-pursuer", "agile-noisy-pursuer"}) {
    const Summary summary = Solve(Shipped(name), {.method = "best-response"}).summary;
    CHECK(summary.status == Status::kUnbounded);
    CHECK_THAT(summary.message, Catch::Contains("in round 1, 'evader' can gain without bound"));
  }
}

TEST_CASE("the noise as the paper prints it does not give the paper's cost") {
  const Game printed = Shipped("equal-sensors", {"W={diag: [0, 0, 2e-2, 2e-2]}"});
  CHECK(Solved(printed).cost() == Approx(0.1555).margin(5e-5));
}

}  // namespace
}  // namespace lqgame::test
