#include "methods/guarantees/guarantee.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/diagnosis.h"
#include "lqgame/error.h"
#include "methods/guarantees/matrices.h"

namespace lqgame::guarantees {
namespace {

/// The reply with `noise` · ζ added to its input. The noise is drawn a step ahead, into memory.
Compensator WithInputNoise(const Compensator& reply, const Matrix& from_input,
                           const Matrix& noise) {
  const Index k = reply.memory(), m = noise.rows();
  Compensator noisy = Resized(reply, k + m);
  if (k > 0) noisy.F.topRightCorner(k, m) = from_input;
  noisy.H.rightCols(m).setIdentity();
  noisy.L = Above(Matrix::Zero(k, m), noise);
  return noisy;
}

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

}  // namespace

Guarantee Assess(const Game& game, int player, Compensator strategy, double barrier) {
  Guarantee guarantee{.player = player, .strategy = std::move(strategy)};
  if (!ToParameters(guarantee.strategy).allFinite()) return guarantee;
  const int opponent = 1 - player;
  Response response;
  try {
    response =
        BestResponse(game, Pair(game, player, guarantee.strategy, Idle(game, opponent)), opponent);
  } catch (const SolveError&) {
    return guarantee;  // What cannot be verified guarantees nothing.
  }
  if (!response.bounded) return guarantee;

  guarantee.loss = guarantee.barrier_loss = game.player(player).sign * response.cost;
  guarantee.reply = FromStrategy(game, opponent, response.strategy);
  if (barrier == 0) return guarantee;
  SymmetricEigensystem curvature = DecomposeSymmetric(response.curvature);
  for (Index i = 0; i < curvature.values.size(); ++i) {
    if (!(curvature.values(i) > 0)) return {.player = player, .strategy = guarantee.strategy};
    guarantee.barrier_loss -= barrier * std::log(curvature.values(i));
    curvature.vectors.col(i) *= std::sqrt(barrier / curvature.values(i));
  }
  guarantee.reply = WithInputNoise(guarantee.reply, response.from_input, curvature.vectors);
  return guarantee;
}

bool IsBluff(const Game& game, const Guarantee& guarantee, const Guarantee& rival) {
  return guarantee.player == 1 && rival.bounded() &&
         SpectralRadius(CloseLoop(game, Pair(game, 0, rival.strategy, guarantee.strategy)).A) >= 1;
}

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

// With Σ the covariance of z and P its cost-to-go in the closed loop Ā = A + BΘC,
//
//   ½ ∂J/∂Θ = BᵀP (Ā Σ Cᵀ + BΘV + S) + (RΘC + Nᵀ) Σ Cᵀ.
//
// No term RΘV arises, because no noise reaches the input within the step.
std::optional<Sensitivity> Differentiate(const Game& game, const Guarantee& guarantee) {
  const Model plant = StaticFeedbackPlant(game, guarantee);
  const Cost& cost = plant.costs[0];
  const Matrix Theta = ToParameters(guarantee.strategy);
  const Matrix BTheta = Product(plant.B, Theta), ThetaC = Product(Theta, plant.C);
  const Matrix A = plant.A + Product(BTheta, plant.C);
  const std::optional<Matrix> Sigma = SolveLyapunov(A, Combined(plant.W, plant.S, plant.V, BTheta));
  const std::optional<Matrix> P =
      SolveLyapunov(A.transpose(), Combined(cost.Q, cost.N, cost.R, ThetaC.transpose()));
  if (!Sigma || !P) return {};

  const Index k = guarantee.strategy.memory();
  const Matrix seen = Product(*Sigma, plant.C.transpose());
  const Matrix next = Product(A, seen) + Product(BTheta, plant.V) + plant.S;
  Sensitivity sensitivity{.gradient = Product(Product(plant.B.transpose(), *P), next, 2),
                          .signals = plant.V + Congruence(plant.C, *Sigma),
                          .noise_price = P->bottomRightCorner(k, k)};
  MultiplyAdd(Matrix(Product(cost.R, ThetaC) + cost.N.transpose()), seen, sensitivity.gradient, 2);
  sensitivity.persistence =
      next.bottomLeftCorner(k, k).diagonal().cwiseQuotient(sensitivity.signals.diagonal().head(k));
  return sensitivity;
}

Compensator Balanced::Truncated(Trim trim) const {
  Index memory = strategy.memory();
  for (; memory > 0; --memory) {
    trim.error -= values(memory - 1) * values(memory - 1);
    if (trim.error < 0 && memory <= trim.max_memory) break;
  }
  return Resized(strategy, memory);
}

std::optional<Balanced> Balance(const Game& game, int player, const Compensator& strategy,
                                const Compensator& opponent) {
  const Index m = strategy.D.rows();
  try {
    Balancing balancing =
        BalanceMemory(game, Pair(game, player, strategy, opponent), player, Matrix::Identity(m, m));
    return Balanced{Project(strategy, balancing.to_balanced, balancing.from_balanced),
                    std::move(balancing.values)};
  } catch (const SolveError&) {
    return {};
  }
}

std::optional<Compensator> MoveTowards(const Game& game, const Guarantee& guarantee,
                                       const Compensator& target, double share, Trim trim) {
  const std::optional<Sensitivity> sensitivity = Differentiate(game, guarantee);
  if (!sensitivity) return {};
  const Compensator& own = guarantee.strategy;
  const Range y{own.memory(), own.D.cols()};
  const Index m = own.D.rows();
  const Compensator blend = Blend(own, target, share, Block(sensitivity->signals, y, y),
                                  (std::abs(guarantee.loss) + 1e-300) * Matrix::Identity(m, m));
  const std::optional<Balanced> balanced = Balance(game, guarantee.player, blend, guarantee.reply);
  if (!balanced) return {};
  return balanced->Truncated(trim);
}

}  // namespace lqgame::guarantees
