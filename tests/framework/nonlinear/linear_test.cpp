// A linear game written as formulas must give the answer of its matrices.
#include "lqgame/nonlinear.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

constexpr const char* kAsMatrices = R"(
horizon: 12
A: "[0.9 0.2 + t/100; -0.1 0.8]"
c: [0.1, 0]
x0: [2, -1]
X0: [[0.2, 0.05], [0.05, 0.1]]
W: 0.02
players:
  - {name: a, B: [0, 1], C: [1, 0], D: [0, 0.3], V: 0.1}
  - {name: b, B: [0.5, 0.2], C: [0.3, 1], V: 0.2}
cost: {Q: [[1, 0], [0, 2]], R: {a: 1, b: -15}, N: [[0.1, 0], [0, 0]], Q_final: 3}
)";

constexpr const char* kAsFormulas = R"(
horizon: 12
states: [p, q]
dynamics: {p: 0.9*p + (0.2 + t/100)*q + 0.5*v + 0.1, q: -0.1*p + 0.8*q + u + 0.2*v}
x0: [2, -1]
X0: [[0.2, 0.05], [0.05, 0.1]]
W: 0.02
players:
  - {name: a, inputs: [u], sensor: [p + 0.3*v], V: 0.1}
  - {name: b, inputs: [v], sensor: [0.3*p + q], V: 0.2}
cost: {stage: p^2 + 2*q^2 + u^2 - 15*v^2 + 0.2*p*u, final: "3*[p q]*[p; q]"}
)";

void CheckSameAnswer(const Game& formulas, const Game& matrices, const std::string& options,
                     double tolerance) {
  CAPTURE(options);
  const Result found = Solved(formulas, "iterated-linearization:" + options);
  const Result expected = Solved(matrices, "forward-backward:" + options);
  const Trajectory mean = Simulate(matrices, expected.strategies);
  CHECK(RelativeError(found.nominal->x, mean.states) < tolerance);
  CHECK(RelativeError(found.nominal->u, mean.inputs) < tolerance);
  for (std::size_t k = 0; k < found.costs.size(); ++k) {
    CHECK(RelativeError(found.costs[k], expected.costs[k]) < tolerance);
  }
  for (std::size_t i = 0; i < found.strategies.size(); ++i) {
    CHECK(RelativeError(found.strategies[i].F[5], expected.strategies[i].F[5]) < tolerance);
    CHECK(RelativeError(found.strategies[i].G[5], expected.strategies[i].G[5]) < tolerance);
    CHECK(RelativeError(found.strategies[i].H[5], expected.strategies[i].H[5]) < tolerance);
    CHECK(std::abs(found.certificate->regret[i] - expected.certificate->regret[i]) <
          tolerance * std::abs(expected.cost()));
  }
  CHECK(std::abs(found.certificate->gap - expected.certificate->gap) < tolerance);
}

TEST_CASE("Formulas give the answer of matrices, with each estimator and controller") {
  for (const char* options :
       {"estimator=paper", "estimator=exact", "estimator=(paper:noise=shared,weights=cost-to-go)",
        "controller=certainty-equivalent"}) {
    CheckSameAnswer(FromText(kAsFormulas), FromText(kAsMatrices), options, 1e-7);
  }
}

TEST_CASE("Formulas give the answer of matrices with a discount") {
  CheckSameAnswer(FromText(kAsFormulas, {"discount=0.8"}), FromText(kAsMatrices, {"discount=0.8"}),
                  "estimator=paper", 1e-7);
}

TEST_CASE("Formulas give the answer of matrices in a general-sum game") {
  const Game formulas =
      FromText(kAsFormulas, {"cost=null", "players.a.cost={stage: p^2 + q^2 + u^2, final: 0}",
                             "players.b.cost={stage: 2*(p - 1)^2 + 2*q^2 + v^2, final: 0}"});
  const Game matrices =
      FromText(kAsMatrices, {"cost=null", "players.a.cost={Q: 1, R: {a: 1}, Q_final: 0}",
                             "players.b.cost={Q: 2, R: {b: 1}, x_ref: [1, 0], Q_final: 0}"});
  CheckSameAnswer(formulas, matrices, "estimator=paper", 1e-7);
}

TEST_CASE(
    "Formulas give the answer of matrices in continuous time, noise within a sample included") {
  std::vector<std::string> settings{"time=continuous", "sample_time=0.1", "discount_rate=0.5"};
  const Game matrices = FromText(kAsMatrices, settings);
  for (const char* substeps : {"substeps=8", "substeps=9"}) {
    settings.resize(3);
    settings.emplace_back(substeps);
    CheckSameAnswer(FromText(kAsFormulas, settings), matrices, "estimator=paper", 1e-7);
  }
}

TEST_CASE("The sampled cost of linear formulas is the predicted one, in either kind of time") {
  for (const std::vector<std::string>& settings :
       {std::vector<std::string>{"x0=[0, 0]"},
        {"x0=[0, 0]", "time=continuous", "sample_time=0.2", "W=1", "horizon=5", "substeps=2"}}) {
    const Game game = FromText(kAsFormulas, settings);
    const Result result = Solved(game);
    const SampledCost sampled = MonteCarlo(game, result.strategies, {.runs = 4000});
    CHECK(std::abs(sampled.costs[0] - result.cost()) < 3 * sampled.standard_errors[0]);
    CHECK(sampled.standard_errors[0] < 0.02 * result.cost());
  }
}

TEST_CASE("Strategies without a plan act on the state itself") {
  const Game matrices = FromText(kAsMatrices);
  const Game formulas = FromText(kAsFormulas);
  const Result linear = Solved(matrices, "forward-backward:estimator=kalman");
  CHECK(RelativeError(Evaluate(formulas, linear.strategies).costs[0], linear.cost()) < 1e-12);
  CHECK(RelativeError(Certify(formulas, linear.strategies).upper, linear.certificate->upper) <
        1e-9);
  const TrajectoryOptions start{.state = Vector::Ones(2), .estimates = {{"a", Vector::Zero(2)}}};
  CHECK(RelativeError(Simulate(formulas, linear.strategies, start).estimates[0],
                      Simulate(matrices, linear.strategies, start).estimates[0]) < 1e-12);
}

TEST_CASE("Strategies keep their design in another game") {
  const Profile planned = Solved(FromText(kAsFormulas)).strategies;
  const Profile linear = Solved(FromText(kAsMatrices)).strategies;
  const Game formulas = FromText(
      kAsFormulas, {"dynamics.q=-0.1*p + 0.5*q + u + 0.2*v", "players.b.sensor=[q]", "x0=[1, 1]"});
  const Game matrices = FromText(kAsMatrices, {"A(2,2)=0.5", "players.b.C=[0, 1]", "x0=[1, 1]"});
  CHECK(RelativeError(Evaluate(formulas, planned).costs[0], Evaluate(matrices, linear).costs[0]) <
        1e-7);
  CHECK(RelativeError(Simulate(formulas, planned).estimates[1],
                      Simulate(matrices, linear).estimates[1]) < 1e-7);
}

TEST_CASE("The linearised game has the solution's gains, and its cost of noise") {
  const Game game = Shipped("unicycle-pursuit");
  const Result result = Solved(game);
  const Result linear = Solved(Linearize(game, result.strategies));
  CHECK(RelativeError(linear.cost(), result.cost() - result.nominal->costs[0]) < 1e-6);
  CHECK(RelativeError(linear.strategies[0].H[7], result.strategies[0].H[7]) < 1e-6);
  CHECK(RelativeError(linear.certificate->regret[1], result.certificate->regret[1]) < 1e-5);
}

}  // namespace
}  // namespace lqgame::test
