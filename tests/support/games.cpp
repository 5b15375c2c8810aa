#include "support/games.h"

#include <cmath>
#include <stdexcept>

#include "lqgame/io.h"
#include "lqgame/linear_algebra.h"
#include "support/paths.h"

namespace lqgame::test {
namespace {

void Transform(const Matrix& left, Schedule<Matrix>& term, const Matrix& right) {
  for (Matrix& M : term.values()) M = Times({left, M, right});
}

void ScaleBy(double factor, Schedule<Matrix>& term) {
  for (Matrix& M : term.values()) M *= factor;
}

std::vector<CostSpec*> Costs(GameSpec& spec) {
  std::vector<CostSpec*> costs;
  if (spec.cost) costs.push_back(&*spec.cost);
  for (PlayerSpec& player : spec.players) {
    if (player.cost) costs.push_back(&*player.cost);
  }
  return costs;
}

template <typename Dense>
void Shake(Schedule<Dense>& term, double size, std::mt19937_64& random) {
  for (Dense& M : term.values()) {
    if (M.size() > 0) M += size * M.cwiseAbs().maxCoeff() * Uniform(random, M.rows(), M.cols());
  }
}

}  // namespace

Game Shipped(const std::string& name, const std::vector<std::string>& settings) {
  return ReadGame(ShippedGame(name), settings);
}

Game FromText(const std::string& text, const std::vector<std::string>& settings) {
  return GameFile::FromText(text).Build(settings);
}

GameSpec UnequalGame(unsigned seed, std::optional<int> horizon) {
  return RandomGame({.states = 3, .inputs = {2, 1}, .readings = {1, 3}, .horizon = horizon}, seed);
}

Result Solved(const Game& game, const PluginChoice& method) {
  Result result = Solve(game, {.method = method});
  if (result.converged()) return result;
  throw std::runtime_error(result.method.name + " failed on " + game.name() + ": " +
                           result.summary.message);
}

double RelativeError(double actual, double expected) {
  return actual == expected ? 0 : std::abs(actual - expected) / std::abs(expected);
}

double RelativeError(const Matrix& actual, const Matrix& expected) {
  if (actual.rows() != expected.rows() || actual.cols() != expected.cols()) return kInfinity;
  const double error = (actual - expected).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  return error == 0 ? 0 : error / expected.cwiseAbs().maxCoeff();
}

Matrix Uniform(std::mt19937_64& random, Index rows, Index cols) {
  Matrix M(rows, cols);
  for (Index i = 0; i < M.size(); ++i) M(i) = std::ldexp(random() >> 11, -52) - 1;
  return M;
}

Matrix Times(const std::vector<Matrix>& factors) {
  Matrix product = factors.front();
  for (std::size_t i = 1; i < factors.size(); ++i) {
    product = product.lazyProduct(factors[i]).eval();
  }
  return product;
}

Matrix Inverted(const Matrix& M) {
  Matrix inverse = Matrix::Identity(M.rows(), M.rows());
  if (!SolveInPlace(M, inverse)) throw std::runtime_error("a singular matrix");
  return inverse;
}

Matrix Transposed(const Matrix& M) { return M.transpose(); }

GameSpec InOtherUnits(GameSpec spec, const Matrix& T, double input_unit, double reading_unit) {
  const Matrix inverse = Inverted(T);
  Transform(T, spec.A, inverse);
  Transform(T, spec.W, Transposed(T));
  spec.x0 = Times({T, spec.x0});
  spec.X0 = Times({T, spec.X0, Transposed(T)});
  std::vector<Matrix> per_input;
  for (PlayerSpec& player : spec.players) {
    const Index m = player.B[0].cols();
    per_input.emplace_back(Matrix::Identity(m, m) / input_unit);
    Transform(T, player.B, per_input.back());
    for (Matrix& C : player.C.values()) C = reading_unit * Times({C, inverse});
    ScaleBy(reading_unit * reading_unit, player.V);
    input_unit = 1 / input_unit;
    reading_unit = 1 / reading_unit;
  }
  for (CostSpec* cost : Costs(spec)) {
    Transform(Transposed(inverse), cost->Q, inverse);
    Transform(BlockDiagonal(per_input), cost->R, BlockDiagonal(per_input));
  }
  return spec;
}

GameSpec WithWeightsTimes(GameSpec spec, double factor) {
  for (CostSpec* cost : Costs(spec)) {
    ScaleBy(factor, cost->Q);
    ScaleBy(factor, cost->R);
  }
  return spec;
}

Profile Deviation(Profile profile, int player, double size, std::mt19937_64& random) {
  Strategy& strategy = profile[static_cast<std::size_t>(player)];
  for (auto* term : {&strategy.F, &strategy.G, &strategy.H, &strategy.D}) {
    Shake(*term, size, random);
  }
  for (auto* term : {&strategy.f, &strategy.h}) Shake(*term, size, random);
  return profile;
}

}  // namespace lqgame::test
