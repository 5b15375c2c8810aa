// The program against the textbook's, which knows of no Riccati equation and assumes no observer.
#include <cmath>

#include "analysis/penalty.h"
#include "convex/semidefinite_program.h"
#include "lqgame/guarantee.h"
#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame {
namespace {

using test::Times;
using test::Transposed;

/// Blocks row by row. A row's first block gives its height, and the first row gives the widths.
Matrix FromBlocks(const std::vector<std::vector<Matrix>>& rows) {
  Index height = 0, width = 0;
  for (const auto& row : rows) height += row.front().rows();
  for (const Matrix& block : rows.front()) width += block.cols();
  Matrix M(height, width);
  Index top = 0;
  for (const auto& row : rows) {
    Index left = 0;
    for (const Matrix& block : row) {
      M.block(top, left, block.rows(), block.cols()) = block;
      left += block.cols();
    }
    top += row.front().rows();
  }
  return M;
}

Matrix Eye(Index size) { return Matrix::Identity(size, size); }

/// A game whose cost is |E x|² + |root u₁|² − |u₂|², after scaling u₂.
struct ScaledPlant {
  explicit ScaledPlant(const Game& game) : A(game.model().A) {
    const Model& model = game.model();
    const Range u1 = game.player(0).inputs, u2 = game.player(1).inputs, y = game.player(0).readings;
    const Matrix per_unit =
        test::Inverted(Transposed(SquareRootFactor(-Block(model.costs[0].R, u2, u2))));
    B1 = Columns(model.B, u1);
    B2 = Times({Columns(model.B, u2), per_unit});
    C = Rows(model.C, y);
    D2 = Times({Block(model.D, y, u2), per_unit});
    E = Transposed(SquareRootFactor(model.costs[0].Q));
    root = Transposed(SquareRootFactor(Block(model.costs[0].R, u1, u1)));
    const Matrix S = Columns(model.S, y);
    noise = SquareRootFactor(FromBlocks({{model.W, S}, {Transposed(S), Block(model.V, y, y)}}));
  }

  Matrix A, B1, B2, C, D2, E, root, noise;
};

/// The bounded real lemma, and tr Z as a bound on the cost of noise.
ProgramValue BoundedReal(const Matrix& P, const Matrix& A, const Matrix& B, const Matrix& E,
                         const Matrix& G, const Matrix& Z) {
  const Index s = P.rows(), m = B.cols();
  Matrix bounded = BlockDiagonal({P, Eye(m), P, Eye(E.rows())});
  bounded.block(0, s + m, s, s + E.rows()) = Transposed(FromBlocks({{A}, {E}}));
  bounded.block(s, s + m, m, s) = Transposed(B);
  return {Z.trace(), {bounded, FromBlocks({{Z, Transposed(G)}, {G, P}})}};
}

/// Over every strategy with memory n, in the variables of Scherer, Gahinet and Chilali (1997). With
/// `least_penalty`, Z is the factor on the maximiser's penalty, and the noise is left out.
double OutputFeedbackOptimum(const ScaledPlant& p, bool least_penalty) {
  const Index n = p.A.rows(), m = p.B1.cols(), y = p.C.rows(), z = least_penalty ? 1 : n + y;
  const auto program = [&](const Vector& values) {
    Unknowns unknowns(values);
    const Matrix X = unknowns.Symmetric(n), Y = unknowns.Symmetric(n), K = unknowns.General(n, n);
    const Matrix L = unknowns.General(n, y), M = unknowns.General(m, n), Z = unknowns.Symmetric(z);
    const Matrix G = Times({FromBlocks({{Eye(n), Matrix::Zero(n, y)}, {X, L}}), p.noise});
    ProgramValue value =
        BoundedReal(FromBlocks({{Y, Eye(n)}, {Eye(n), X}}),
                    FromBlocks({{Times({p.A, Y}) + Times({p.B1, M}), p.A},
                                {K, Times({X, p.A}) + Times({L, p.C})}}),
                    FromBlocks({{p.B2}, {Times({X, p.B2}) + Times({L, p.D2})}}),
                    FromBlocks({{Times({p.E, Y}), p.E}, {Times({p.root, M}), Matrix::Zero(m, n)}}),
                    G.leftCols(z), Z);
    if (least_penalty) {
      value.inequalities.pop_back();
      value.inequalities[0].block(2 * n, 2 * n, p.B2.cols(), p.B2.cols()) *= Z(0, 0);
    }
    return value;
  };
  const Index count = 2 * Unknowns::InSymmetric(n) + Unknowns::InSymmetric(z) + n * (n + y + m);
  return program(SolveSemidefiniteProgram(count, program).unknowns).objective;
}

TEST_CASE("the optimum and the least penalty are those of the program over all output feedback") {
  const unsigned seed = GENERATE(range(1U, 7U));
  CAPTURE(seed);
  const int readings = 1 + static_cast<int>(seed % 3);
  GameSpec spec = RandomGame({.states = 3,
                              .inputs = {2, 2},
                              .readings = {readings, 1},
                              .spectral_radius = 1.05,
                              .penalty_margin = 1.5},
                             seed);
  if (seed > 3) {  // The maximiser reaches the sensor, whose noise is correlated with the state's.
    std::mt19937_64 random(seed);
    spec.players[0].D = Matrix(0.1 * test::Uniform(random, readings, 4));
    spec.players[0].S = Matrix(0.05 * test::Uniform(random, 3, readings));
  }
  const Game game(spec);
  const GuaranteeResult result = SolveGuaranteeProgram(game);
  REQUIRE(result.status == Status::kConverged);
  const ScaledPlant plant(game);
  CHECK(test::RelativeError(result.guarantee, OutputFeedbackOptimum(plant, false)) < 1e-6);
  // The oracle only approaches the least penalty, from above, as X or Y grows without limit. Where
  // it stops short, a strategy just above the factor shows which of the two is right.
  const double factor = FindLeastPenalty(game).factor;
  const double excess = OutputFeedbackOptimum(plant, true) / factor - 1;
  CHECK(excess > -1e-7);
  CHECK(excess < 1e-4);
  const Game above = WithPenaltyScaled(game, 1, factor * (1 + 2e-6));
  CHECK((excess < 2e-6 || SolveGuaranteeProgram(above).guarantee < kInfinity));
}

TEST_CASE("with the state in view, the program in P⁻¹ and K P⁻¹ gives the full-information gain") {
  const Game game = Game(test::UnequalGame(GENERATE(1U, 2U, 3U))).WithStateSeenBy({0});
  const ScaledPlant p(game);
  const Index n = p.A.rows(), m = p.B1.cols();
  const auto program = [&](const Vector& values) {
    Unknowns unknowns(values);
    const Matrix Y = unknowns.Symmetric(n), M = unknowns.General(m, n);
    return BoundedReal(Y, Times({p.A, Y}) + Times({p.B1, M}), p.B2,
                       FromBlocks({{Times({p.E, Y})}, {Times({p.root, M})}}), p.noise,
                       unknowns.Symmetric(n));
  };
  const ProgramSolution solution =
      SolveSemidefiniteProgram(2 * Unknowns::InSymmetric(n) + m * n, program);
  Unknowns unknowns(solution.unknowns);
  const Matrix P = test::Inverted(unknowns.Symmetric(n));

  const GuaranteeResult result = SolveGuaranteeProgram(game);
  REQUIRE(result.status == Status::kConverged);
  CHECK(test::RelativeError(result.guarantee, solution.lower_bound) < 1e-7);
  CHECK(test::RelativeError(result.strategy.D[0], Times({unknowns.General(m, n), P})) < 1e-4);
}

TEST_CASE("a semidefinite program finds the largest eigenvalue, and a bound below it") {
  Matrix M(2, 2);
  M << 1, 2, 2, -2;
  const ProgramSolution solution = SolveSemidefiniteProgram(1, [&](const Vector& t) {
    return ProgramValue{t(0) + 1, {t(0) * Eye(2) - M}};
  });
  CHECK(solution.unknowns(0) == Approx(2).epsilon(1e-8));
  CHECK(solution.lower_bound <= 3);
  CHECK(solution.lower_bound > 3 - 1e-8);
}

TEST_CASE("a program that would make the solver exit or hang is an error") {
  const auto unused = [](const Vector& t) { return ProgramValue{t(0), {t(0) * Eye(2)}}; };
  CHECK_THROWS_AS(SolveSemidefiniteProgram(2, unused), SolveError);
  const auto infinite = [](const Vector& t) { return ProgramValue{t(0), {Eye(2) / t(0)}}; };
  CHECK_THROWS_AS(SolveSemidefiniteProgram(1, infinite), SolveError);
}

}  // namespace
}  // namespace lqgame
