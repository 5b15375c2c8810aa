// The built-in estimators and controllers.
#include <cmath>

#include "lqgame/estimator.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

PluginChoice ForwardBackward(const std::string& estimator, const std::string& controller = "paper",
                             const std::string& solver = "iterate") {
  PluginChoice method = "forward-backward";
  method.options = {{"estimator", estimator}, {"controller", controller}, {"solver", solver}};
  return method;
}

// The largest miss of a sampled E eeᵀ at step t, in standard errors.
double MissOfCovariance(const Game& game, const Result& result, int t) {
  constexpr int kRuns = 4000;
  const Matrix& claimed = result.details.matrices.at("Sigma")[t];
  const Index n = game.num_states();
  Matrix errors(2 * n, kRuns);
  for (int run = 0; run < kRuns; ++run) {
    const Trajectory path = Simulate(game, result.strategies, {.steps = t, .seed = run});
    errors.col(run) << path.states.col(t) - path.estimates[0].col(t),
        path.states.col(t) - path.estimates[1].col(t);
  }
  const Matrix sampled = Product(errors, errors.transpose(), 1.0 / kRuns);
  double miss = 0;
  for (Index i = 0; i < 2 * n; ++i) {
    for (Index j = 0; j <= i; ++j) {
      const double variance = claimed(i, i) * claimed(j, j) + claimed(i, j) * claimed(i, j);
      miss = std::max(miss, std::abs(sampled(i, j) - claimed(i, j)) / std::sqrt(variance / kRuns));
    }
  }
  return miss;
}

TEST_CASE("the exact estimator's covariance is that of sampled errors, and the paper's is not") {
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(10));
  const Game game(UnequalGame(3, horizon));
  const int t = horizon ? 6 : 60;
  CHECK(MissOfCovariance(game, Solved(game, ForwardBackward("exact")), t) < 4);
  CHECK(MissOfCovariance(game, Solved(game, ForwardBackward("paper")), t) > 8);
}

TEST_CASE("kalman and certainty-equivalent give the gains of the simpler games") {
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(8));
  const Game game(UnequalGame(5, horizon));
  const auto simple = Solved(game, ForwardBackward("kalman", "certainty-equivalent")).details;
  const auto alone = Solved(game, "lqg").details;
  const auto seen = Solved(game, "full-information").details;
  CHECK(RelativeError(simple.matrices.at("L.player1")[3], alone.matrices.at("L.player1")[3]) <
        1e-8);
  for (const char* gain : {"K.player1", "K.player2"}) {
    CHECK(RelativeError(simple.matrices.at(gain)[3], seen.matrices.at(gain)[3]) < 1e-8);
  }
}

TEST_CASE("every estimator, controller and solver combine, on both horizons") {
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(6));
  const std::string estimator =
      GENERATE("paper", "paper:noise=shared", "paper:weights=cost-to-go", "exact", "kalman");
  const std::string controller = GENERATE("paper", "certainty-equivalent");
  // The next test shows why weights from the cost-to-go need the paper's game.
  const bool coupled = estimator.ends_with("cost-to-go") && !horizon;
  const Game game = coupled ? Shipped("equal-sensors") : Game(UnequalGame(2, horizon));
  const double cost = Solved(game, ForwardBackward(estimator, controller)).cost();
  for (const char* solver : {"damped", "anderson", "newton"}) {
    CAPTURE(horizon.has_value(), estimator, controller, solver);
    PluginChoice method = ForwardBackward(estimator, controller, solver);
    CHECK(RelativeError(Solved(game, method).cost(), cost) < 1e-8);
    if (horizon) continue;
    method.name = "policy-iteration";
    CHECK(RelativeError(Solved(game, method).cost(), cost) < 1e-8);
  }
}

TEST_CASE("weights from a cost-to-go that is near to singular are blamed for the failure") {
  for (const Game& game : {Game(UnequalGame(2)), Shipped("sharp-evader")}) {
    const Result result =
        Solve(game, {.method = ForwardBackward("paper:weights=cost-to-go", "paper")});
    CHECK_FALSE(result.converged());
    CHECK_THAT(result.summary.message, Catch::Contains("singular"));
  }
}

constexpr const char* kScalarGame = R"(
A: 0.9
W: 1
players: [{name: min, B: 1, C: 1, V: 0.5}, {name: max, B: 1, C: 2, V: 3}]
cost: {Q: 1, R: {min: 1, max: -20}}
)";

TEST_CASE("with a user's Gamma, the gains make the weighted error stationary") {
  const Game game = FromText(kScalarGame);
  const Matrix Sigma{{2, 0.7}, {0.7, 1}};
  const Gains idle{Matrix::Zero(2, 1), Vector::Zero(2)};
  const std::vector<CostToGo> cost_to_go{{Matrix::Zero(3, 3), Vector::Zero(3)}};
  const Matrix gamma{{2, 1}, {1, -3}};

  // The gradient of tr(Γ Σ⁺) in the two gains, by central differences, which are exact here.
  const auto gradient_at = [&](const char* estimator) {
    EstimatorOutput output;
    Registry().Create<Estimator>(estimator)->Step({game, game.model(), StepContext::kStationary},
                                                  {Sigma, idle, cost_to_go}, &output);
    const auto weighted = [&](double first, double second) {
      const Matrix L{{output.filters[0].L(0) / 0.9 + first, 0},
                     {0, output.filters[1].L(0) / 0.9 + second}};
      const Matrix kept = Matrix::Identity(2, 2) - Times({L, Matrix{{1, 0}, {0, 2}}});
      return Times({gamma, Congruence(kept, Sigma) + Congruence(L, game.model().V)}).trace();
    };
    return std::hypot(weighted(1, 0) - weighted(-1, 0), weighted(0, 1) - weighted(0, -1));
  };
  CHECK(gradient_at("paper:gamma=[2 1; 1 -3]") < 1e-12);
  CHECK(gradient_at("paper") > 0.1);
}

TEST_CASE("a Gamma that does not fit is refused, and a block-diagonal one changes nothing") {
  const Game game = FromText(kScalarGame);
  CHECK(Solved(game, ForwardBackward("paper:gamma=[2 0; 0 -3]")).cost() ==
        Solved(game, ForwardBackward("paper")).cost());
  CHECK_THROWS_WITH(Solved(game, ForwardBackward("paper:gamma=[1]")), Catch::Contains("2x2"));
  CHECK_THROWS_WITH(Solved(game, ForwardBackward("paper:gamma=[2 1; 1 3]")),
                    Catch::Contains("'max' must be negative definite"));
}

}  // namespace
}  // namespace lqgame::test
