// What must hold of the paper's equilibrium on any game, each by a second route.

#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

// What the noise of one step adds to E XᵀPX, where X = (x, e₁, e₂).
double CostOfNoise(const Model& model, const Details& details, int t, const Matrix& P) {
  const Matrix gains =
      BlockDiagonal({Matrix(model.A.rows(), 0), details.matrices.at("L.player1")[t],
                     details.matrices.at("L.player2")[t]});
  const Matrix noise = model.W.replicate(3, 3) + Congruence(gains, model.V);
  return Times({P, noise}).trace();
}

TEST_CASE("the cost from P is the cost from the closed loop") {
  const unsigned seed = GENERATE(range(1U, 11U));
  CAPTURE(seed);
  const Game stationary(UnequalGame(seed));
  const Result average = Solved(stationary);
  CHECK(RelativeError(CostOfNoise(stationary.model(), average.details, 0,
                                  average.details.matrices.at("P")[0]),
                      average.cost()) < 1e-8);

  const Game finite(UnequalGame(seed, 9));
  const Result total = Solved(finite);
  const Schedule<Matrix>& P = total.details.matrices.at("P");
  const Matrix final_P = BlockDiagonal({finite.final_costs()[0].Q, Matrix::Zero(6, 6)});
  double cost = Times({P[0], finite.X0().replicate(3, 3)}).trace() +
                Congruence(finite.x0().transpose(), P[0].topLeftCorner(3, 3))(0);
  for (int t = 0; t < 9; ++t) {
    cost += CostOfNoise(finite.model(), total.details, t, t < 8 ? P[t + 1] : final_P);
  }
  CHECK(RelativeError(cost, total.cost()) < 1e-10);
}

TEST_CASE("the cost lies between the bounds, which are the costs of the best responses") {
  const unsigned seed = GENERATE(range(1U, 11U));
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(12));
  CAPTURE(seed, horizon.has_value());
  const Game game(UnequalGame(seed, horizon));
  const Result result = Solved(game);
  const Certificate certificate = Certify(game, result.strategies);
  const auto played_against = [&](int player) {
    Profile profile = result.strategies;
    profile[player] = BestResponse(game, profile, player).strategy;
    return Evaluate(game, profile).costs[0];
  };
  CHECK(played_against(0) < result.cost());
  CHECK(played_against(1) > result.cost());
  CHECK(RelativeError(played_against(0), certificate.lower) < 1e-10);
  CHECK(RelativeError(played_against(1), certificate.upper) < 1e-10);

  // The value of the game, from best-response dynamics, lies between them too.
  const double value = Solved(game, "best-response").cost();
  CHECK(certificate.lower < value);
  CHECK(value < certificate.upper);
}

TEST_CASE("a very large penalty on the maximiser gives LQG") {
  const unsigned seed = GENERATE(range(1U, 11U));
  GameSpec spec = UnequalGame(seed);
  const double lqg = Solved(Game(spec), "lqg").cost();
  CHECK(RelativeError(Solved(Game(spec)).cost(), lqg) > 1e-4);
  CostSpec cost = spec.cost.value_or(CostSpec{});
  cost.R.values()[0](2, 2) *= 1e10;
  spec.cost = cost;
  CHECK(RelativeError(Solved(Game(spec)).cost(), lqg) < 1e-9);
}

TEST_CASE("the middle of a long horizon has the stationary gains") {
  const unsigned seed = GENERATE(range(1U, 6U));
  GameSpec spec = UnequalGame(seed);
  const Details stationary = Solved(Game(spec)).details;
  spec.horizon = 400;
  const Details finite = Solved(Game(spec)).details;
  for (const char* name : {"K.player1", "K.player2", "L.player1", "L.player2"}) {
    CAPTURE(seed, name);
    CHECK(RelativeError(finite.matrices.at(name)[200], stationary.matrices.at(name)[0]) < 1e-7);
  }
  CHECK(RelativeError(finite.matrices.at("K.player1")[399],
                      stationary.matrices.at("K.player1")[0]) > 1e-3);
}

// Algorithm 1 for two players, written out block by block from the description alone.
class TwoPlayerOracle {
 public:
  TwoPlayerOracle(const GameSpec& spec, int horizon)
      : spec_(spec), cost_(spec.cost.value_or(CostSpec{})), K_(horizon), L_(horizon) {
    for (auto& K : K_) K = {Matrix::Zero(2, 3), Matrix::Zero(1, 3)};
  }

  double Solve() {
    double cost = 0;
    for (int sweep = 0; sweep < 40; ++sweep) {
      Forward();
      cost = Backward();
    }
    return cost;
  }

  const Matrix& K(int t, int player) const { return K_[t][player]; }

 private:
  Matrix Push(int t, int player) const {
    return Times({spec_.players[player].B[t], K_[t][player]});
  }

  void Forward() {
    Matrix Sigma;
    for (int t = 0; t < std::ssize(K_); ++t) {
      const Matrix W = BlockDiagonal({spec_.W[t], spec_.W[t]});
      if (t == 0) {
        const Matrix moved = Congruence(spec_.A[0], spec_.X0);
        Sigma = BlockDiagonal({moved, moved}) + W;
        L_[0] = {Matrix::Zero(3, 1), Matrix::Zero(3, 3)};
        continue;
      }
      std::vector<Matrix> kept, noise;
      for (Index i = 0; i < 2; ++i) {
        const Matrix own = Sigma.block(3 * i, 3 * i, 3, 3);
        const Matrix& C = spec_.players[i].C[t];
        const Matrix& V = spec_.players[i].V[t];
        const Matrix L = Times({own, Transposed(C), Inverted(Congruence(C, own) + V)});
        kept.emplace_back(Matrix::Identity(3, 3) - Times({L, C}));
        noise.push_back(Congruence(L, V));
        L_[t][i] = Times({spec_.A[t] + Push(t, i == 0 ? 1 : 0), L});
      }
      Matrix A(6, 6);
      A << spec_.A[t] + Push(t, 1), -Push(t, 1), -Push(t, 0), spec_.A[t] + Push(t, 0);
      Sigma =
          Congruence(A, Matrix(Congruence(BlockDiagonal(kept), Sigma) + BlockDiagonal(noise))) + W;
    }
  }

  double Backward() {
    const int horizon = static_cast<int>(K_.size());
    const Matrix O = Matrix::Zero(3, 3);
    Matrix P = BlockDiagonal({cost_.Q[horizon - 1], O, O});
    double noise_cost = 0;
    for (int t = horizon - 1; t >= 0; --t) {
      const auto& [min, max] = std::tie(spec_.players[0], spec_.players[1]);
      const Matrix& F = spec_.A[t];
      Matrix A(9, 9), B(9, 3);
      A << F, O, O, -Push(t, 1), F + Push(t, 1) - Times({L_[t][0], min.C[t]}), O, -Push(t, 0), O,
          F + Push(t, 0) - Times({L_[t][1], max.C[t]});
      B << min.B[t], max.B[t], Matrix::Zero(3, 2), max.B[t], min.B[t], Matrix::Zero(3, 1);
      const Matrix sensed =
          BlockDiagonal({O, Congruence(L_[t][0], min.V[t]), Congruence(L_[t][1], max.V[t])});
      noise_cost += Times({P, spec_.W[t].replicate(3, 3) + sensed}).trace();

      const Matrix curvature = cost_.R[t] + Congruence(B.transpose(), P);
      const Matrix K = -Times({Inverted(curvature), Transposed(B), P, A.leftCols(3)});
      K_[t] = {K.topRows(2), K.bottomRows(1)};
      Matrix joint(3, 9);
      joint << K, -BlockDiagonal({K_[t][0], K_[t][1]});
      P = BlockDiagonal({cost_.Q[t], O, O}) + Congruence(joint.transpose(), cost_.R[t]) +
          Congruence(Transposed(A + Times({B, joint})), P);
    }
    return noise_cost + Times({P, spec_.X0.replicate(3, 3)}).trace() +
           Congruence(spec_.x0.transpose(), P.topLeftCorner(3, 3))(0);
  }

  const GameSpec& spec_;
  CostSpec cost_;
  std::vector<std::array<Matrix, 2>> K_, L_;  // By step, then by player.
};

// Every matrix of every step comes from another random game.
GameSpec TimeVaryingGame(unsigned seed, int horizon) {
  std::vector<GameSpec> steps;
  steps.reserve(horizon);
  for (int t = 0; t < horizon; ++t) steps.push_back(UnequalGame(100 * seed + t, horizon));
  const auto gather = [&](auto term) {
    std::vector<Matrix> values;
    values.reserve(steps.size());
    for (const GameSpec& step : steps) values.push_back(term(step)[0]);
    return Schedule<Matrix>::Steps(values);
  };
  GameSpec spec = steps.front();
  spec.A = gather([](const GameSpec& step) { return step.A; });
  spec.W = gather([](const GameSpec& step) { return step.W; });
  for (std::size_t i = 0; i < 2; ++i) {
    spec.players[i].B = gather([i](const GameSpec& step) { return step.players[i].B; });
    spec.players[i].C = gather([i](const GameSpec& step) { return step.players[i].C; });
    spec.players[i].V = gather([i](const GameSpec& step) { return step.players[i].V; });
  }
  CostSpec cost{.Q = gather([](const GameSpec& step) { return step.cost.value_or(CostSpec{}).Q; }),
                .R = gather([](const GameSpec& step) { return step.cost.value_or(CostSpec{}).R; })};
  for (Matrix& R : cost.R.values()) R(2, 2) -= 200;
  spec.cost = cost;
  return spec;
}

TEST_CASE("a time-varying game agrees with a separately written Algorithm 1") {
  const unsigned seed = GENERATE(range(1U, 4U));
  const GameSpec spec = TimeVaryingGame(seed, 7);
  const Result result = Solved(Game(spec));
  TwoPlayerOracle oracle(spec, 7);
  CHECK(RelativeError(result.cost(), oracle.Solve()) < 1e-9);
  for (int t = 0; t < 7; ++t) {
    CHECK(RelativeError(result.strategies[0].H[t], oracle.K(t, 0)) < 1e-7);
    CHECK(RelativeError(result.strategies[1].H[t], oracle.K(t, 1)) < 1e-7);
  }
}

const auto kExactMethods = {"policy-iteration", "forward-backward", "best-response", "lqg",
                            "full-information"};

void CheckSameAnswer(const GameSpec& original, const GameSpec& restated, double factor) {
  for (const std::string method : kExactMethods) {
    if (original.horizon && method == "policy-iteration") continue;
    CAPTURE(method);
    const Result before = Solved(Game(original), method);
    const Result after = Solved(Game(restated), method);
    CHECK(RelativeError(after.cost(), factor * before.cost()) < 1e-7);
    const Certificate expected = before.certificate.value_or(Certificate{});
    const Certificate found = after.certificate.value_or(Certificate{});
    CHECK(RelativeError(found.lower, factor * expected.lower) < 1e-7);
    CHECK(RelativeError(found.upper, factor * expected.upper) < 1e-7);
  }
}

TEST_CASE("costs and bounds do not depend on coordinates or units, and scale with the weights") {
  const unsigned seed = GENERATE(range(1U, 5U));
  const auto horizon = GENERATE(std::optional<int>(), std::optional<int>(8));
  CAPTURE(seed, horizon.has_value());
  const GameSpec spec = UnequalGame(seed, horizon);
  std::mt19937_64 random(seed);
  const Matrix mixing = Uniform(random, 3, 3) + 2 * Matrix::Identity(3, 3);
  const Matrix units{{1e-6, 0, 0}, {0, 1, 0}, {0, 0, 1e6}};
  CheckSameAnswer(spec, InOtherUnits(spec, mixing, 1, 1), 1);
  CheckSameAnswer(spec, InOtherUnits(spec, units, 1e6, 1e-6), 1);
  CheckSameAnswer(spec, InOtherUnits(spec, Times({units, mixing}), 1e-6, 1e6), 1);
  for (const double factor : {1e-6, 1e6}) {
    CheckSameAnswer(spec, InOtherUnits(spec, factor * mixing, factor, factor), 1);
    CheckSameAnswer(spec, WithWeightsTimes(spec, factor), factor);
  }
}

TEST_CASE("and neither do the guarantees of nash and minimax") {
  const unsigned seed = GENERATE(range(1U, 4U));
  const GameSpec spec = UnequalGame(seed);
  std::mt19937_64 random(seed);
  const Matrix mixing = Uniform(random, 3, 3) + 2 * Matrix::Identity(3, 3);
  const Matrix units{{1e-6, 0, 0}, {0, 1, 0}, {0, 0, 1e6}};
  const std::vector<std::pair<GameSpec, double>> restatements = {
      {InOtherUnits(spec, mixing, 1, 1), 1},
      {InOtherUnits(spec, Times({units, mixing}), 1e-6, 1e6), 1},
      {WithWeightsTimes(spec, 1e-6), 1e-6},
      {WithWeightsTimes(spec, 1e6), 1e6}};
  for (const char* method : {"nash", "minimax"}) {
    const Certificate expected = Solved(Game(spec), method).certificate.value_or(Certificate{});
    for (const auto& [restated, factor] : restatements) {
      CAPTURE(seed, method, factor);
      const Certificate found = Solved(Game(restated), method).certificate.value_or(Certificate{});
      CHECK(RelativeError(found.lower, factor * expected.lower) < 1e-7);
      CHECK(RelativeError(found.upper, factor * expected.upper) < 1e-7);
    }
  }
}

TEST_CASE("the paper's games do not depend on units") {
  const char* name = GENERATE("equal-sensors", "sharp-pursuer", "sharp-evader", "noisy-pursuer");
  const Game game = Shipped(name);
  const Vector units{{1e6, 1e-6, 1e-3, 1e6}};
  const Game restated(InOtherUnits(game.spec(), units.asDiagonal(), 1e-6, 1e6));
  for (const char* method : {"policy-iteration", "forward-backward", "lqg", "full-information"}) {
    CAPTURE(name, method);
    const Result before = Solved(game, method);
    const Result after = Solved(restated, method);
    CHECK(RelativeError(after.cost(), before.cost()) < 1e-7);
    CHECK(RelativeError(after.certificate.value_or(Certificate{}).upper,
                        before.certificate.value_or(Certificate{}).upper) < 1e-7);
  }
}

}  // namespace
}  // namespace lqgame::test
