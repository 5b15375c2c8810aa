// Units for the states and inputs of a Riccati equation, taken from the equation itself.
#include <algorithm>
#include <cmath>

#include "numerics/kernels.h"
#include "numerics/riccati.h"
#include "numerics/units.h"

namespace lqgame::numerics {
namespace {

/// If the inputs cost much more than the states, an unstable mode makes P huge, and QZ loses it.
/// So no state is scaled to make the inputs' effect on it smaller than this.
constexpr double kLeastReach = 1e-4;

Vector Sizes(const Matrix& X) {
  Vector sizes(X.rows());
  VariableSizes(X, sizes);
  return sizes;
}

/// sum + |M| x.
Vector Plus(Vector sum, Operand M, const Vector& x) {
  AddAbsoluteProduct(M, x, sum);
  return sum;
}

/// Zero stands for "not known", and stays zero.
Vector Reciprocal(const Vector& v) {
  return v.unaryExpr([](double x) { return x > 0 ? 1 / x : 0; });
}

Vector OneIfUnknown(const Vector& v) {
  return v.unaryExpr([](double x) { return x > 0 && std::isfinite(x) ? x : 1; });
}

Vector PowersOfTwo(const Vector& v) {
  return OneIfUnknown(v).unaryExpr([](double x) { return 1 / InversePowerOfTwo(x); });
}

/// diag(rows) · M · diag(cols).
Matrix Scaled(const Vector& rows, const Matrix& M, const Vector& cols) {
  return rows.asDiagonal() * M * cols.asDiagonal();
}

}  // namespace

BalancedRiccati::BalancedRiccati(const RiccatiEquation& original) {
  const auto& [A, B, Q, R, N] = original;
  const Matrix forward = Couplings(A), backward = forward.transpose();

  // `cost` is the root of what a unit of each state costs, now or later; `inputs` is the same for
  // the inputs; and `reach` is how far an input of unit cost moves each state.
  Vector cost = Spread(backward, Sizes(Q));
  cost = Spread(backward, Plus(cost, N, Reciprocal(Plus(Sizes(R), B.transpose(), cost))));
  inputs = PowersOfTwo(Plus(Sizes(R), B.transpose(), cost));
  const Vector reach = Spread(forward, Plus(Vector::Zero(A.rows()), B, Reciprocal(inputs)));

  // Make the two equal. A state that lacks one takes its unit from those to which it is coupled.
  states = cost;
  for (Index i = 0; i < states.size(); ++i) {
    if (cost(i) > 0 && reach(i) > 0) {
      states(i) = std::max(std::sqrt(cost(i) / reach(i)), kLeastReach / reach(i));
    }
  }
  states = Reciprocal(Spread(forward, Reciprocal(Spread(backward, states)).cwiseMax(reach)));
  states = PowersOfTwo(Spread(backward, OneIfUnknown(Spread(backward, states))));

  const Vector x = Reciprocal(states), u = Reciprocal(inputs);
  equation = {Scaled(states, A, x), Scaled(states, B, u), Scaled(x, Q, x), Scaled(u, R, u),
              Scaled(x, N, u)};
}

RiccatiSolution BalancedRiccati::Restore(RiccatiSolution solution) const {
  if (!solution) return solution;
  solution.P = Scaled(states, solution.P, states);
  solution.K = Scaled(Reciprocal(inputs), solution.K, states);
  solution.curvature = Scaled(inputs, solution.curvature, inputs);
  if (solution.P.allFinite() && solution.K.allFinite() && solution.curvature.allFinite()) {
    return solution;
  }
  return {.failure = "the solution is too large for double precision"};
}

}  // namespace lqgame::numerics
