#include "analysis/error_form.h"

#include <cmath>
#include <utility>

#include "analysis/semidefinite.h"
#include "numerics/lyapunov.h"
#include "numerics/scratch.h"

namespace lqgame {
namespace {

using numerics::Scratch;

/// Below this many states the general equations take less time than the checks.
constexpr Index kFewestStates = 12;

/// The share of its terms that may be left of a sum that should be zero. It is the residual that
/// SolveLyapunov accepts.
constexpr double kVanishes = 1e-13;

// A sum of products, with the sum of the sizes of each entry's terms.
class CheckedSum {
 public:
  CheckedSum(Index rows, Index cols) : sum_(rows, cols), sizes_(rows, cols) {
    sum_.setZero();
    sizes_.setZero();
  }

  void Add(Operand left, Operand right, double factor = 1) {
    Scratch first(left), second(right);
    MultiplyAdd(first, second, sum_, factor);
    first = first.cwiseAbs();
    second = second.cwiseAbs();
    MultiplyAdd(first, second, sizes_, std::abs(factor));
  }

  bool Vanishes() const { return (sum_.array().abs() <= kVanishes * sizes_.array()).all(); }

 private:
  Scratch sum_, sizes_;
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
  Scratch path(n + k + m, n), dynamics(n + k, n + k + m), closed(n, n);
  path << lift, K;
  dynamics << model.A, model.B;
  const auto T = lift.bottomRows(k);
  Multiply(dynamics.topRows(n), path, closed);
  CheckedSum leak(k, n);
  leak.Add(dynamics.bottomRows(k), path);
  leak.Add(T, closed, -1);
  if (!leak.Vanishes()) return {};

  const Cost& cost = model.costs.front();
  Matrix weights = JoinWeights(cost.Q, cost.N, cost.R);
  std::optional<Matrix> P =
      numerics::SolveLyapunovFrom(std::sqrt(discount) * closed.transpose(),
                                  Congruence(path.transpose(), weights), std::move(likely_P));
  if (!P) return {};
  const auto push = dynamics.topRightCorner(n, k + m);
  Scratch priced_push(n, k + m);
  Multiply(*P, push, priced_push, discount);
  CheckedSum cross(n, k + m);
  cross.Add(path.transpose(), weights.rightCols(k + m));
  cross.Add(closed.transpose(), priced_push);
  if (!cross.Vanishes()) return {};

  auto rest = weights.bottomRightCorner(k + m, k + m);
  AddSymmetricProduct(push.transpose(), priced_push, rest);
  auto motion = dynamics.bottomRightCorner(k, k + m);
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
