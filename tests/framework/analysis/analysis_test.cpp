// Exact costs, best responses, certificates and simulation, against closed forms and each other.
#include <cmath>

#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

constexpr const char* kScalar = R"(
A: 0.5
W: 2
x0: 3
X0: 1
players: [{name: min, B: 1}, {name: max, B: 1}]
cost: {Q: 1, R: {min: 1, max: -5}}
)";

double IdleCost(const std::vector<std::string>& settings) {
  const Game game = FromText(kScalar, settings);
  return Evaluate(game, IdleProfile(game)).costs[0];
}

TEST_CASE("the cost of an idle scalar game has a closed form") {
  CHECK(RelativeError(IdleCost({}), 2 / 0.75) < 1e-14);
  CHECK(RelativeError(IdleCost({"c=1"}), 2 / 0.75 + 4) < 1e-14);
  CHECK(RelativeError(IdleCost({"horizon=2"}), 10 + 4.5 + 3.125) < 1e-14);
  CHECK(RelativeError(IdleCost({"discount=0.8"}), (10 + 0.8 * 2 / 0.2) / 0.8) < 1e-14);
  CHECK(IdleCost({"A=1"}) == kInfinity);
  CHECK(std::isfinite(IdleCost({"A=1.1", "discount=0.8"})));
}

TEST_CASE("a loop is stable in mean square while a squared plus the variance is below 1") {
  const auto with_variance = [](const std::string& variance) {
    return IdleCost({"multiplicative_noise=[{variance: " + variance + ", A: 1}]"});
  };
  CHECK(RelativeError(with_variance("0.5"), 2 / 0.25) < 1e-12);
  CHECK(RelativeError(with_variance("0.7499"), 2 / 1e-4) < 1e-9);
  CHECK(with_variance("0.7501") == kInfinity);
}

TEST_CASE("the certificate of an idle scalar game has a closed form") {
  // P = 1 + P / 4 − P² / (4 (r + P)), for r = 1 and r = −5, and the cost is 2 P.
  const Game game = FromText(kScalar);
  const Certificate certificate = Certify(game, IdleProfile(game));
  const double lower = 0.25 + std::sqrt(0.25 * 0.25 + 4);
  const double upper = 4.75 - std::sqrt(4.75 * 4.75 - 20);
  CHECK(RelativeError(certificate.lower, lower) < 1e-13);
  CHECK(RelativeError(certificate.upper, upper) < 1e-13);
  CHECK(RelativeError(certificate.gap, (upper - lower) / upper) < 1e-12);
  CHECK(certificate.scope == "all strategies");
}

TEST_CASE("a payoff is unbounded once the peak gain exceeds the penalty") {
  // The peak of 1 / |z − 0.5|² is 4.
  const auto upper = [](const std::vector<std::string>& settings) {
    const Game game = FromText(kScalar, settings);
    const Certificate certificate = Certify(game, IdleProfile(game));
    CHECK(certificate.warnings.empty() == std::isfinite(certificate.gap));
    return certificate.upper;
  };
  CHECK(std::isfinite(upper({"cost.R.max=-4.001"})));
  CHECK(upper({"cost.R.max=-3.999"}) == kInfinity);
  CHECK(upper({"cost.R.max=-0.01"}) == kInfinity);
  CHECK(upper({"A=1.5", "cost.R.max=-1e9"}) == kInfinity);
  CHECK(std::isfinite(upper({"horizon=1", "cost.R.max=-1.001"})));
  CHECK(upper({"horizon=1", "cost.R.max=-0.999"}) == kInfinity);
}

TEST_CASE("lqg reports the corrector's gain, which A turns into the predictor's") {
  const Game game(UnequalGame(3, GENERATE(std::optional<int>(), std::optional<int>(6))));
  const Details details = Solved(game, "lqg").details;
  const Schedule<Matrix>& L = details.matrices.at("L.player1");
  for (int t = 0; t < 6; ++t) {
    CHECK(RelativeError(Times({game.model().A, details.matrices.at("M.player1")[t]}), L[t]) <
          1e-12);
  }
}

TEST_CASE("best-response blames its iterate, not a general-sum game that has an equilibrium") {
  const Game game = FromText(R"(
    A: 2
    W: 1
    players:
      - {name: p1, B: 1, cost: {Q: 1, R: {p1: 1}}}
      - {name: p2, B: 1, cost: {Q: -0.8, R: {p2: 1}}}
  )");
  Profile profile = IdleProfile(game);
  profile[0].D = Matrix{{-1.9354800633}};
  profile[1].D = Matrix{{0.2915746838}};
  CHECK(Certify(game, profile).gap < 1e-12);
  CHECK(Solve(game, {.method = "best-response"}).summary.status == Status::kNotConverged);
}

TEST_CASE("Monte Carlo agrees with the exact cost on both horizons") {
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(15));
  const char* method =
      GENERATE("forward-backward", "full-information", "best-response:tolerance=1e-3");
  CAPTURE(horizon.has_value(), method);
  const Game game(UnequalGame(4, horizon));
  const Result result = Solved(game, method);
  const SampledCost sampled = MonteCarlo(game, result.strategies, {.runs = 3000, .seed = 5});
  CHECK(std::abs(sampled.costs[0] - result.cost()) < 4 * sampled.standard_errors[0]);
  // The sample is large enough to tell other strategies apart.
  const double idle = Evaluate(game, IdleProfile(game)).costs[0];
  CHECK(std::abs(sampled.costs[0] - idle) > 4 * sampled.standard_errors[0]);
}

TEST_CASE("a seed fixes a simulation") {
  const Game game = FromText(kScalar);
  const Profile idle = IdleProfile(game);
  const auto sample = [&](std::uint64_t seed) {
    return MonteCarlo(game, idle, {.runs = 5, .seed = seed}).costs[0];
  };
  const double first = sample(1);
  CHECK(sample(1) == first);
  CHECK(sample(2) != first);
  CHECK(Simulate(game, idle, {.steps = 2}).states == Matrix{{3, 1.5, 0.75}});
}

TEST_CASE("each player starts from its own estimate, whatever its memory") {
  const Game game = Shipped("equal-sensors");
  const Profile profile = Solved(game, "best-response:tolerance=1e-2").strategies;
  const Vector state{{1, 2, 0, 0}};
  const Vector belief{{5, 5, 0, 0}};
  const Trajectory path =
      Simulate(game, profile, {.steps = 2000, .state = state, .estimates = {{"evader", belief}}});
  CHECK(path.states.col(0) == state);
  CHECK(path.estimates[0].col(0) == game.x0());
  CHECK(path.estimates[1].col(0) == belief);
  CHECK(path.states.col(2000).norm() < 1e-4);
  CHECK_THROWS_WITH(Simulate(game, profile, {.estimates = {{"nobody", belief}}}),
                    Contains("estimates.nobody"));
}

TEST_CASE("strategies that do not fit, or cannot be sampled, are refused") {
  const Game game = FromText(kScalar, {"A=2"});
  Profile profile = IdleProfile(game);
  CHECK_THROWS_AS(MonteCarlo(game, profile), SolveError);
  profile[1].D = Matrix::Ones(2, 1);
  CHECK_THROWS_WITH(Certify(game, profile), Contains("strategies.max.D"));
  profile.pop_back();
  CHECK_THROWS_WITH(Evaluate(game, profile), Contains("one for each player"));
}

}  // namespace
}  // namespace lqgame::test
