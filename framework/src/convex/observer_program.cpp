// With Y = Π L and cov(w, v) = [W S; Sᵀ R Rᵀ], the bounded real lemma gives
//
//   minimise  tr(Π W) − 2 tr(Y Sᵀ) + tr Z
//
//   subject to  [Π − EᵀE   0   (Π A − Y C)ᵀ]             [Z   (Y R)ᵀ]
//               [   ·      I   (Π G − Y D)ᵀ] ⪰ 0   and   [·     Π   ] ⪰ 0.
//               [   ·      ·        Π      ]
#include "convex/observer_program.h"

#include <algorithm>
#include <cmath>

#include "analysis/semidefinite.h"
#include "convex/semidefinite_program.h"

namespace lqgame {
namespace {

/// A direction of the error that hardly costs anything is scaled as if it had this share of the
/// largest cost.
constexpr double kLeastCostShare = 1e-4;
/// A combination of the readings of this relative size carries nothing, not even noise.
constexpr double kEmptyReading = 1e-9;

/// The same system in other coordinates, and about another gain: L = origin + from · L̃ · readings.
struct ScaledSystem {
  Matrix A, G, C, D, E, W, S, R;
  Matrix from, readings;
};

/// Coordinates in which the gain's Π is about I and its covariance is diagonal.
Matrix FromBalanced(const ObserverGain& gain) {
  const Matrix root = SquareRootFactor(gain.covariance);
  SymmetricEigensystem cost = DecomposeSymmetric(Congruence(root.transpose(), gain.cost_to_go));
  const double least = kLeastCostShare * cost.values.maxCoeff();
  for (Index i = 0; i < cost.values.size(); ++i) {
    cost.vectors.col(i) /= std::sqrt(std::max(cost.values(i), least));
  }
  return Product(root, cost.vectors);
}

/// T such that T M has orthonormal rows that span those of M.
Matrix Orthonormalizer(const Matrix& M) {
  Matrix units = Matrix::Zero(M.rows(), M.rows());
  for (Index i = 0; i < M.rows(); ++i) {
    if (const double norm = M.row(i).norm(); norm > 0) units(i, i) = 1 / norm;
  }
  SingularValueDecomposition svd = DecomposeSingular(Product(units, M));
  const Index rank = (svd.values.array() > kEmptyReading).count();
  for (Index i = 0; i < rank; ++i) svd.U.col(i) /= svd.values(i);
  return Product(svd.U.leftCols(rank).transpose(), units);
}

/// About `near`, with its Π near I and its cost equal to 1. Empty if its covariance is singular.
std::optional<ScaledSystem> Scale(const ErrorSystem& system, const ObserverGain& near) {
  const Index n = system.A.rows(), p = system.C.rows();
  const Matrix from = FromBalanced(near);
  Matrix to = Matrix::Identity(n, n);
  if (!SolveInPlace(from, to)) return {};
  const Matrix noise = system.noise / near.cost;
  const Matrix C = Product(system.C, from), R = SquareRootFactor(noise.bottomRightCorner(p, p));
  Matrix sensor(p, n + system.D.cols() + p);
  sensor << C, system.D, R;
  const Matrix readings = Orthonormalizer(sensor);
  Matrix noise_gain(n, n + p);
  noise_gain << to, Product(to, near.L, -1);
  return ScaledSystem{.A = Product(to, Matrix(Product(system.A, from) - Product(near.L, C))),
                      .G = Product(to, Matrix(system.G - Product(near.L, system.D))),
                      .C = Product(readings, C),
                      .D = Product(readings, system.D),
                      .E = Product(system.E, from),
                      .W = Congruence(noise_gain, noise),
                      .S = Product(Product(noise_gain, noise.rightCols(p)), readings.transpose()),
                      .R = Product(readings, R),
                      .from = from,
                      .readings = readings};
}

ProgramValue ObserverInequalities(const ScaledSystem& s, const Vector& values) {
  const Range e{0, s.A.rows()}, r{e.size, s.G.cols()}, next{e.size + r.size, e.size};
  Unknowns unknowns(values);
  const Matrix Pi = unknowns.Symmetric(e.size), Y = unknowns.General(e.size, s.C.rows());
  const Matrix Z = unknowns.Symmetric(s.R.cols());

  Matrix bounded =
      BlockDiagonal({Pi - Product(s.E.transpose(), s.E), Matrix::Identity(r.size, r.size), Pi});
  Block(bounded, e, next) = Matrix(Product(Pi, s.A) - Product(Y, s.C)).transpose();
  Block(bounded, r, next) = Matrix(Product(Pi, s.G) - Product(Y, s.D)).transpose();
  return {Pi.cwiseProduct(s.W).sum() - 2 * Y.cwiseProduct(s.S).sum() + Z.trace(),
          {bounded, JoinWeights(Z, Product(Y, s.R).transpose(), Pi)}};
}

}  // namespace

std::optional<ObserverGain> OptimizeObserver(const ErrorSystem& system, const ObserverGain& near) {
  const std::optional<ScaledSystem> in_units = Scale(system, near);
  if (!in_units) return {};
  const ScaledSystem& scaled = *in_units;
  const Index n = scaled.A.rows(), p = scaled.C.rows();
  const ProgramSolution solution = SolveSemidefiniteProgram(
      Unknowns::InSymmetric(n) + n * p + Unknowns::InSymmetric(scaled.R.cols()),
      [&](const Vector& values) { return ObserverInequalities(scaled, values); });

  Unknowns unknowns(solution.unknowns);
  const Matrix Pi = unknowns.Symmetric(n);
  Matrix step = unknowns.General(n, p);
  if (!SolveInPlace(Pi, step)) return {};
  return AssessGain(system, near.L + Product(scaled.from, Product(step, scaled.readings)));
}

}  // namespace lqgame
