#include "analysis/error_form.h"

#include <cmath>
#include <utility>

#include "analysis/semidefinite.h"
#include "numerics/lyapunov.h"

namespace lqgame {
namespace {

/// Below this many states the general equations take less time than the checks.
constexpr Index kFewestStates = 12;

/// The share of its terms that may be left of a sum that should be zero. It is the residual that
/// SolveLyapunov accepts.
constexpr double kVanishes = 1e-13;

// A sum of products, with the sum of the sizes of each entry's terms.
class CheckedSum {
 public:
  CheckedSum(Index rows, Index cols) : sum_(Matrix::Zero(rows, cols)), sizes_(sum_) {}

  void Add(const Matrix& left, const Matrix& right, double factor = 1) {
    MultiplyAdd(left, right, sum_, factor);
    MultiplyAdd(Matrix(left.cwiseAbs()), Matrix(right.cwiseAbs()), sizes_, std::abs(factor));
  }

  bool Vanishes() const { return (sum_.array().abs() <= kVanishes * sizes_.array()).all(); }

 private:
  Matrix sum_, sizes_;
};

}  // namespace

std::optional<ErrorForm> FindErrorForm(const Model& model, double discount, const Matrix& lift,
                                       const Matrix& K, Matrix likely_P) {
  const Index n = lift.cols(), k = lift.rows() - n, m = model.B.cols();
  if (n < kFewestStates || k == 0 || model.costs.size() != 1 || K.rows() != m || K.cols() != n ||
      !model.multiplicative_noise.empty()) {
    return {};
  }
  // From x to (x, ξ, u) while e and v are zero, and from (x, ξ, u) to the next state.
  Matrix path(n + k + m, n), dynamics(n + k, n + k + m);
  path << lift, K;
  dynamics << model.A, model.B;
  const Matrix T = lift.bottomRows(k);
  const Matrix closed = Product(dynamics.topRows(n), path);
  CheckedSum leak(k, n);
  leak.Add(dynamics.bottomRows(k), path);
  leak.Add(T, closed, -1);
  if (!leak.Vanishes()) return {};

  const Cost& cost = model.costs.front();
  const Matrix weights = JoinWeights(cost.Q, cost.N, cost.R);
  std::optional<Matrix> P = numerics::SolveLyapunovFrom(std::sqrt(discount) * closed.transpose(),
                                          Congruence(path.transpose(), weights), std::move(likely_P));
  if (!P) return {};
  const Matrix push = dynamics.topRightCorner(n, k + m);
  const Matrix priced_push = Product(*P, push, discount);
  CheckedSum cross(n, k + m);
  cross.Add(path.transpose(), weights.rightCols(k + m));
  cross.Add(closed.transpose(), priced_push);
  if (!cross.Vanishes()) return {};

  Matrix rest = weights.bottomRightCorner(k + m, k + m);
  AddSymmetricProduct(push.transpose(), priced_push, rest);
  Matrix motion = dynamics.bottomRightCorner(k, k + m);
  MultiplyAdd(T, push, motion, -1);
  ErrorForm form;
  form.P = std::move(*P);
  form.errors.A = motion.leftCols(k);
  form.errors.B = motion.rightCols(m);
  form.to_errors.resize(k, n + k);
  form.errors.costs.push_back({.Q = rest.topLeftCorner(k, k),
                               .N = rest.topRightCorner(k, m),
                               .R = rest.bottomRightCorner(m, m)});
  form.to_errors << -T, Matrix::Identity(k, k);
  return form;
}

Regulator RegulateErrors(const ErrorForm& form, double discount, const Matrix& K) {
  Regulator regulator = Regulate(form.errors, discount);
  if (!regulator.solved()) return regulator;
  RiccatiSolution& solution = regulator.riccati;
  solution.P = Congruence(form.to_errors.transpose(), solution.P);
  solution.P.topLeftCorner(K.cols(), K.cols()) += form.P;
  solution.K = Product(solution.K, form.to_errors);
  solution.K.leftCols(K.cols()) += K;
  return regulator;
}

}  // namespace lqgame
