#include "convex/error_system.h"

#include <cmath>
#include <utility>

#include "analysis/semidefinite.h"
#include "convex/state_feedback.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// The share of its own variance that makes the noise definite, and leaves its shape.
constexpr double kDefiniteShare = 1e-6;

/// The noise that the maximiser is lent falls by this factor, so many times. The range covers a
/// sensor that is far noisier than the maximiser is strong.
constexpr double kLoanStep = 10;
constexpr int kLoans = 28;

Matrix DefiniteNoise(const ErrorSystem& system) {
  const Vector variances = system.noise.diagonal();
  const double fallback = variances.maxCoeff() > 0 ? variances.maxCoeff() : 1;
  Matrix noise = system.noise;
  noise.diagonal() += kDefiniteShare * Vector((variances.array() > 0).select(variances, fallback));
  return noise;
}

/// What `noise` costs the Kalman filter, with the maximiser at rest. Zero if there is no filter.
double KalmanCost(const ErrorSystem& system, const Matrix& noise) {
  const Range e{0, system.A.rows()}, y{e.size, system.C.rows()};
  const RiccatiSolution filter =
      SolveRiccati(system.A.transpose(), system.C.transpose(), Block(noise, e, e),
                   Block(noise, y, y), Block(noise, e, y));
  return filter ? Congruence(system.E, filter.P).trace() : 0;
}

}  // namespace

ErrorSystem MakeErrorSystem(const Game& game, const RiccatiSolution& saddle) {
  const std::optional<CompletedSquare> square = CompleteSquare(game, saddle.P);
  Matrix per_unit;  // u₂ = policy · (x, u₁) + per_unit · r.
  if (square) per_unit.setIdentity(square->penalty.rows(), square->penalty.cols());
  if (!square || !SolveInPlace(Matrix(SquareRootFactor(square->penalty).transpose()), per_unit)) {
    throw SolveError(Status::kNotConverged, "R + B'PB is singular to working precision");
  }
  const Model& model = game.model();
  const Range x{0, game.num_states()}, y = game.player(0).readings;
  const Range u1 = game.player(0).inputs, u2 = game.player(1).inputs, own{x.size, u1.size};
  const double discount = game.discount(), root = std::sqrt(discount);
  const Matrix feedthrough = root * Block(model.D, y, u2);

  ErrorSystem system{
      .A = Columns(square->dynamics, x),
      .G = Product(Columns(model.B, u2), per_unit, root),
      .C = root * Rows(model.C, y) + Product(feedthrough, Columns(square->policy, x)),
      .D = Product(feedthrough, per_unit),
      .E = Product(SquareRootFactor(Block(square->weights, own, own)).transpose(),
                   Rows(saddle.K, u1)),
      .noise = JoinWeights(model.W, Columns(model.S, y), Block(model.V, y, y))};
  if (discount < 1) {
    system.noise *= discount / (1 - discount);
    Block(system.noise, x, x) += game.X0();
  }
  return system;
}

Game Transposed(const ErrorSystem& system, const Matrix& disturbance) {
  const Range e{0, system.A.rows()}, y{e.size, system.C.rows()};
  const Index m = system.E.rows();
  Matrix gain(e.size + y.size, system.G.cols());
  gain << system.G, system.D;
  Matrix weights = Congruence(gain, Matrix(Matrix::Identity(gain.cols(), gain.cols())));
  if (disturbance.size() > 0) weights += disturbance;
  Matrix N = Matrix::Zero(e.size, y.size + m);
  N.leftCols(y.size) = Block(weights, e, y);
  return Game(
      {.A = Matrix(system.A.transpose()),
       .players = {{.name = "observer", .B = Matrix(system.C.transpose())},
                   {.name = "maximiser", .B = Matrix(system.E.transpose())}},
       .cost = CostSpec{.Q = Matrix(Block(weights, e, e)),
                        .N = N,
                        .R = BlockDiagonal({Block(weights, y, y), -Matrix::Identity(m, m)})}});
}

Matrix NoiseGain(const Matrix& L) {
  Matrix gain = Matrix::Identity(L.rows(), L.rows() + L.cols());
  gain.rightCols(L.cols()) = -L;
  return gain;
}

std::optional<ObserverGain> AssessGain(const ErrorSystem& system, Matrix L) {
  if (!L.allFinite()) return {};
  const Matrix A = system.A - Product(L, system.C), G = system.G - Product(L, system.D);
  if (!IsStable(A)) return {};
  RiccatiSolution worst = SolveRiccati(A, G, Product(system.E.transpose(), system.E),
                                       -Matrix::Identity(G.cols(), G.cols()));
  if (!worst || !IsDefinite(worst.curvature, -1)) return {};
  const Matrix gain = NoiseGain(L);
  std::optional<Matrix> covariance =
      SolveLyapunov(A + Product(G, worst.K), Congruence(gain, DefiniteNoise(system)));
  if (!covariance) return {};
  const double cost = worst.P.cwiseProduct(Congruence(gain, system.noise)).sum();
  return ObserverGain{.L = std::move(L),
                      .cost_to_go = std::move(worst.P),
                      .policy = std::move(worst.K),
                      .penalty = -worst.curvature,
                      .covariance = std::move(*covariance),
                      .cost = cost};
}

// Lend the maximiser the noise as further inputs. The H∞ filter for that is bounded without them
// too, and exists for a small enough loan if any gain is bounded. The larger the loan, the more the
// filter heeds the noise, until it nears the edge of existence.
std::optional<ObserverGain> FindBoundedGain(const ErrorSystem& system) {
  const Matrix noise = DefiniteNoise(system);
  const double cost = KalmanCost(system, noise);
  double loan = 1 / (cost > 0 ? cost : noise.trace());
  std::optional<ObserverGain> best;
  for (int step = 0; step < kLoans; ++step, loan /= kLoanStep) {
    CheckInterrupt();
    const RiccatiSolution filter = SolveStateFeedback(Transposed(system, loan * noise));
    if (!filter) continue;
    std::optional<ObserverGain> gain =
        AssessGain(system, -filter.K.topRows(system.C.rows()).transpose());
    if (!gain) continue;
    if (best && gain->cost >= best->cost) break;
    best = std::move(gain);
  }
  return best;
}

}  // namespace lqgame
