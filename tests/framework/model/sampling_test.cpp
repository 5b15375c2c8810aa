// Games in continuous time, against quadrature, closed forms and the continuous gains.
#include <cmath>

#include "lqgame/io.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

const std::string kOscillator = R"(
time: continuous
sample_time: 0.7
A: [0.1 1; -4 -0.3]
c: [0.2, -0.5]
W: [0.3 0.1; 0.1 0.5]
x0: [1, -2]
X0: [0.2 0.05; 0.05 0.1]
players:
  - {name: a, B: [0.2; 1], C: [1 0], V: 0.1}
  - {name: b, B: [0.3; -0.1], C: [0 1], V: 0.2}
cost:
  Q: [2 0.5; 0.5 1]
  N: [0.1 0; -0.2 0.05]
  R: [1 0.1; 0.1 -9]
  q: [0.3, 0.1]
  r: [-0.2, 0.4]
  x_ref: [0.5, 1]
  u_ref: [0.1, -0.3]
)";

const std::string kPendulum = R"(
time: continuous
sample_time: 1e-6
A: [0 1; 19.62 -8/3]
W: 1
players: [{name: hand, B: [0; 80/3]}]
cost: {Q: 1, R: 1}
)";

// The expected cost of constant inputs, by Runge-Kutta steps on the mean, the covariance and the
// integral together, in the columns of one matrix.
double IntegratedCost(const GameSpec& spec, const Vector& u, double duration) {
  const CostSpec cost = spec.cost.value_or(CostSpec());
  const Matrix& A = spec.A[0];
  const Vector push = spec.players[0].B[0] * u(0) + spec.players[1].B[0] * u(1) + spec.c[0];
  const auto rate = [&](double time, const Matrix& state) {
    const Matrix x = state.col(0) - cost.x_ref[0], v = u - cost.u_ref[0];
    const Matrix spread = Times({A, state.middleCols(1, 2)});
    Matrix slope = Matrix::Zero(2, 4);
    slope.col(0) = Times({A, state.col(0)}) + push;
    slope.middleCols(1, 2) = spread + Transposed(spread) + spec.W[0];
    slope(0, 3) =
        std::exp(-spec.discount_rate * time) *
        (Times({Transposed(x), cost.Q[0], x})(0) + 2 * Times({Transposed(x), cost.N[0], v})(0) +
         Times({Transposed(v), cost.R[0], v})(0) + 2 * cost.q[0].dot(state.col(0)) +
         2 * cost.r[0].dot(u) + Times({cost.Q[0], state.middleCols(1, 2)}).trace());
    return slope;
  };
  Matrix state(2, 4);
  state << spec.x0, spec.X0, Vector::Zero(2);
  constexpr int kSteps = 500;
  const double h = duration / kSteps;
  for (int k = 0; k < kSteps; ++k) {
    const Matrix k1 = rate(k * h, state), k2 = rate((k + 0.5) * h, state + h / 2 * k1);
    const Matrix k3 = rate((k + 0.5) * h, state + h / 2 * k2),
                 k4 = rate((k + 1) * h, state + h * k3);
    state += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
  }
  return state(0, 3);
}

TEST_CASE("a sampled cost is the integral, with drift, references, noise and a discount") {
  const std::string rate = GENERATE("discount_rate=0", "discount_rate=0.4");
  const Game game = FromText(kOscillator, {"horizon=3", rate});
  const Vector u = Transposed(ParseMatrix("[0.7 -0.4]"));
  Profile constant = IdleProfile(game);
  constant[0].h = Vector(u.head(1));
  constant[1].h = Vector(u.tail(1));
  const double cost = Evaluate(game, constant).costs[0];
  CHECK(RelativeError(cost, IntegratedCost(game.spec(), u, 3 * 0.7)) < 1e-8);
  CHECK(RelativeError(Evaluate(game.Discretized(), constant).costs[0], cost) < 1e-14);
}

TEST_CASE("an average cost is per unit of time, whatever the sample") {
  const std::string h = GENERATE("1e-6", "0.1", "50");
  const Game game = FromText("time: continuous\nA: -2\nW: 3\nplayers: [{B: 1}]\ncost: {Q: 5, R: 1}",
                             {"sample_time=" + h});
  CHECK(RelativeError(Evaluate(game, IdleProfile(game)).costs[0], 5 * 3 / 4.0) < 1e-9);
}

TEST_CASE("a stiff model keeps its slow mode") {
  const Game game = FromText(R"(
time: continuous
sample_time: 1
horizon: 1
A: [-1e9 1e9; 0 -0.5]
W: {diag: [0, 1]}
players: [{B: [0; 1]}]
cost: {Q: {diag: [1, 0]}, R: 1})");
  // The first state follows the second within 1e-9.
  const Model& model = game.model();
  CHECK(RelativeError(model.A(1, 1), std::exp(-0.5)) < 1e-14);
  CHECK(RelativeError(model.B(1), 2 * (1 - std::exp(-0.5))) < 1e-14);
  CHECK(RelativeError(model.W(1, 1), 1 - std::exp(-1)) < 1e-13);
  CHECK(RelativeError(model.W(0, 0), 1 - std::exp(-1)) < 1e-8);
  CHECK(RelativeError(model.costs[0].Q(1, 1), 1 - std::exp(-1)) < 1e-8);
  CHECK(RelativeError(model.costs[0].constant, std::exp(-1)) < 1e-8);
}

TEST_CASE("a short sample keeps the digits of its smallest variance") {
  const Game game = FromText(
      kPendulum, {"A=diag(ones(3, 1), 1)", "W=diag([0 0 0 1])", "players.0.B=[0; 0; 0; 1]"});
  CHECK(RelativeError(game.model().W(0, 0), std::pow(1e-6, 7) / 252) < 1e-14);
}

TEST_CASE("at a sample of 1e-6 the pendulum has its continuous gain") {
  const std::string method = GENERATE("", "lqg", "full-information");
  INFO(method);
  const Matrix gain = Solved(FromText(kPendulum), method).strategies[0].D[0];
  CHECK((gain - ParseMatrix("[-1.97725 -0.97624]")).cwiseAbs().maxCoeff() < 1e-4);
}

TEST_CASE("at a short sample the filter is Kalman and Bucy's, with correlated noise too") {
  // 0 = 2 a P + W − (P + S)² / V has the root P = 1, and the gain is (P + S) / V.
  const Game game = FromText(R"(
time: continuous
sample_time: 1e-6
A: -1
W: 6.5
players: [{name: a, B: 1, C: 1, V: 0.5, S: 0.5}]
cost: {Q: 1, R: 1})");
  const std::string method = GENERATE("", "lqg");
  CHECK(RelativeError(Solved(game, method).strategies[0].G[0](0) / 1e-6, 3) < 1e-4);
}

TEST_CASE("a sampled game's exact cost agrees with Monte Carlo") {
  const Game game = FromText(kOscillator, {"sample_time=0.2", "players.a.S=[0.1; 0]",
                                           "players.b.delay=2", "cost.R(2,2)=-40"});
  const Result result = Solved(game);
  const SampledCost sampled = MonteCarlo(game, result.strategies, {.runs = 500});
  CHECK(std::abs(sampled.costs[0] - result.cost()) < 4 * sampled.standard_errors[0]);
  CHECK(sampled.standard_errors[0] < 0.02 * std::abs(result.cost()));
}

TEST_CASE("what cannot be sampled is refused by name") {
  const auto [settings, message] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"sample_time=null"}, "the rate 1.99, so try 'sample_time: 0.05'"},
      {{"sample_time=0"}, "sample_time: expected a number above 0"},
      {{"time=null"}, "sample_time: needs 'time: continuous'"},
      {{"time=continous"}, "expected 'discrete' or 'continuous'"},
      {{"discount=0.5"}, "discount: is for discrete time; write 'discount_rate: 0.99021'"},
      {{"discount_rate=-1"}, "discount_rate: expected 0, or a rate"},
      {{"multiplicative_noise=[{variance: 1, A: 1}]"}, "multiplicative_noise: cannot be sampled"},
      {{"players.a.delay=0", "players.a.S=[0.1; 0]"}, "players.a.S: cannot be sampled"},
      {{"A=2000"}, "sample_time: the sampled game overflows"},
  }));
  CHECK_THROWS_WITH(FromText(kOscillator, settings), Catch::Contains(message));
}

TEST_CASE("a discrete game that looks continuous gets a warning, unless it says its time") {
  const auto warns = [](const std::string& A, const std::string& more = "") {
    return !FromText("players: [{B: 1}]\ncost: {R: 1}\nA: " + A + "\n" + more).Warnings().empty();
  };
  CHECK(warns("[0 1; -4 -0.4]"));
  CHECK(warns("[0 2; -2 0]"));
  CHECK(warns("[0 1; 0 -1.5]"));
  CHECK(warns("[0 1; 19.62 -8/3]"));
  CHECK(!warns("[0 1; -4 -0.4]", "time: discrete"));
  CHECK(!warns("[0 1; -4 -0.4]", "time: continuous\nsample_time: 0.1"));
  for (const char* A : {"[1 0.1; 0 1]", "[1.2 1; 0 0.5]", "-0.9", "-1", "[0 1; 0 0]"})
    CHECK(!warns(A));
}

}  // namespace
}  // namespace lqgame::test
