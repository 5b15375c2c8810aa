#include "methods/guarantees/static_loop.h"

#include "lqgame/equations.h"
#include "methods/guarantees/matrices.h"

namespace lqgame::guarantees {
namespace {

/// The plant that a player faces, with the player's memory added to its state, so that the strategy
/// is the static feedback Θ: z = (s, ξ), the readings are (ξ, y, ζ), and the inputs are (ξ', u).
Model StaticFeedbackPlant(const Game& game, const Guarantee& guarantee) {
  const Compensator& own = guarantee.strategy;
  Model plant =
      CloseLoop(game, Pair(game, guarantee.player, own, guarantee.reply), guarantee.player);
  const Index s = plant.A.rows(), k = own.memory(), z = s + k;
  const Index m = own.D.rows(), p = own.D.cols(), r = own.L.cols();
  if (own.reads_state) {
    plant.C.setIdentity(p, s);
    plant.V.setZero(p, p);
    plant.S.setZero(s, p);
  }
  const Matrix I = Matrix::Identity(k, k), O = Matrix::Zero(k, k);
  const double sign = game.player(guarantee.player).sign;
  const Cost& cost = plant.costs[0];
  return {.A = Padded(plant.A, z, z),
          .B = Join(Matrix::Zero(s, k), plant.B, I, Matrix::Zero(k, m)),
          .C = Padded(Above(Beside(Matrix::Zero(k, s), I), plant.C), k + p + r, z),
          .W = Padded(plant.W, z, z),
          .V = BlockDiagonal({O, plant.V, Matrix::Identity(r, r)}),
          .S = Padded(Beside(Matrix::Zero(s, k), plant.S), z, k + p + r),
          .costs = {{.Q = sign * Padded(cost.Q, z, z),
                     .N = sign * Padded(Beside(Matrix::Zero(s, k), cost.N), z, k + m),
                     .R = sign * BlockDiagonal({O, cost.R})}}};
}

/// [I T] [X S; Sᵀ Y] [I T]ᵀ.
Matrix Combined(const Matrix& X, const Matrix& S, const Matrix& Y, const Matrix& T) {
  Matrix sum = X + Product(S, T.transpose(), 2);
  Symmetrize(sum);
  AddCongruence(T, Y, sum);
  return sum;
}

/// These sums only guide a search, and so need no verification.
bool SumSeries(Operand A, Matrix& X) { return SumLyapunovSeries(A, X, 1e-15, 40).has_value(); }

}  // namespace

Matrix ToParameters(const Compensator& c) {
  return Above(Beside(Beside(c.F, c.G), c.L), Beside(c.H, c.D));
}

Compensator WithParameters(const Compensator& shape, const Matrix& Theta) {
  const Index k = shape.memory(), m = shape.D.rows(), p = shape.D.cols();
  return {Theta.topLeftCorner(k, k),
          Theta.block(0, k, k, p),
          Theta.topRightCorner(k, shape.L.cols()),
          Theta.bottomLeftCorner(m, k),
          shape.reads_state ? Matrix(Theta.block(k, k, m, p)) : shape.D,
          shape.reads_state};
}

std::optional<StaticLoop> StaticLoop::Close(const Game& game, const Guarantee& guarantee) {
  StaticLoop loop{StaticFeedbackPlant(game, guarantee), ToParameters(guarantee.strategy)};
  const Model& plant = loop.plant;
  const Cost& cost = plant.costs[0];
  const Matrix ThetaC = Product(loop.Theta, plant.C);
  loop.transition = plant.A + Product(plant.B, ThetaC);
  loop.P = Combined(cost.Q, cost.N, cost.R, ThetaC.transpose());
  if (!SumSeries(loop.transition.transpose(), loop.P)) return {};
  loop.slope = Product(Product(plant.B.transpose(), loop.P), loop.transition) + cost.N.transpose() +
               Product(cost.R, ThetaC);
  return loop;
}

// With Σ the covariance of z,  ½ ∂J/∂Θ = slope · Σ Cᵀ + BᵀP (BΘV + S).  No term RΘV arises, because
// no noise reaches the input within the step.
std::optional<Sensitivity> Differentiate(const Game& game, const Guarantee& guarantee) {
  const std::optional<StaticLoop> loop = StaticLoop::Close(game, guarantee);
  if (!loop) return {};
  const Model& plant = loop->plant;
  const Matrix BTheta = Product(plant.B, loop->Theta);
  Matrix Sigma = Combined(plant.W, plant.S, plant.V, BTheta);
  if (!SumSeries(loop->transition, Sigma)) return {};

  const Index k = guarantee.strategy.memory();
  const Matrix seen = Product(Sigma, plant.C.transpose());
  const Matrix fresh = Product(BTheta, plant.V) + plant.S;
  Sensitivity sensitivity{.gradient = Product(loop->slope, seen, 2),
                          .signals = plant.V + Congruence(plant.C, Sigma)};
  MultiplyAdd(Product(plant.B.transpose(), loop->P), fresh, sensitivity.gradient, 2);
  sensitivity.persistence = Product(loop->transition.bottomRows(k), seen.leftCols(k))
                                .diagonal()
                                .cwiseQuotient(sensitivity.signals.diagonal().head(k));
  return sensitivity;
}

}  // namespace lqgame::guarantees
