#include "analysis/observer.h"

#include <algorithm>
#include <cmath>

#include "analysis/semidefinite.h"

namespace lqgame {
namespace {

// hidden' = A hidden + w + (known), with the reading C hidden + v + (known).
struct Estimation {
  Matrix A, C, W, V, S;
};

Estimation Split(const Model& model, const Matrix& W, Range seen, Range hidden) {
  if (seen.size == 0) return {model.A, model.C, W, model.V, model.S};
  return {Block(model.A, hidden, hidden), Block(model.A, seen, hidden), Block(W, hidden, hidden),
          Block(W, seen, seen), Block(W, hidden, seen)};
}

template <typename T>
Schedule<T> ToSchedule(std::vector<T> values, bool finite) {
  return finite ? Schedule<T>::Steps(std::move(values)) : Schedule<T>(std::move(values.front()));
}

Schedule<Vector> UnlessZero(std::vector<Vector> values, bool finite) {
  if (std::ranges::all_of(values, [](const Vector& v) { return v.isZero(0); })) return {};
  return ToSchedule(std::move(values), finite);
}

}  // namespace

Observer::Observer(const LqgProblem& problem)
    : problem_(problem),
      seen_{0, problem.seen},
      hidden_{problem.seen, problem.start.mean.size() - problem.seen},
      covariance_(Block(problem.start.covariance, hidden_, hidden_)),
      previous_gain_(Matrix::Zero(hidden_.size, seen_.size)),
      first_gain_(previous_gain_) {}

void Observer::Step(const Model& model, const Matrix& K, const Vector& k) {
  const auto [A, C, W, V, S] = Split(model, model.W, seen_, hidden_);
  const Matrix innovation = V + Congruence(C, covariance_);
  Matrix gain = Product(Product(C, covariance_), A.transpose()) + S.transpose();
  SolveSemidefiniteInPlace(innovation, gain);
  const Matrix L = gain.transpose();
  Append(model, K, k, L);

  // Joseph's form, which keeps the covariance positive semidefinite.
  Matrix on_noise = Matrix::Identity(hidden_.size, hidden_.size + L.cols());
  on_noise.rightCols(L.cols()) = -L;
  const Matrix transition = A - Product(L, C);
  covariance_ = Congruence(transition, covariance_) + Congruence(on_noise, JoinWeights(W, S, V));
}

// With a discount γ the estimate is to be good on average over a process that restarts with
// probability 1 − γ, which makes the first state's covariance one more source of noise.
std::string Observer::Settle(const Model& model, const Matrix& K, const Vector& k) {
  const double discount = problem_.discount;
  const Matrix noise = model.W + (1 - discount) / discount * problem_.start.covariance;
  const auto [A, C, W, V, S] = Split(model, noise, seen_, hidden_);
  Matrix L(0, C.rows());
  if (hidden_.size > 0) {
    const double root = std::sqrt(discount);
    RiccatiSolution filter = SolveConvexRiccati(root * A.transpose(), root * C.transpose(),
                                                discount * W, discount * V, discount * S);
    if (!filter) return filter.failure;
    covariance_ = std::move(filter.P);
    L = -filter.K.transpose();
  }
  if (seen_.size > 0) first_gain_ = previous_gain_ = L;
  Append(model, K, k, L);
  return {};
}

std::vector<Mode> Observer::UndetectableModes(const Model& model) const {
  const Estimation estimation = Split(model, model.W, seen_, hidden_);
  return UnstabilizableModes(std::sqrt(problem_.discount) * estimation.A.transpose(),
                             estimation.C.transpose());
}

void Observer::Append(const Model& model, const Matrix& K, const Vector& k, const Matrix& L) {
  // The next memory is A ŝ + B u + c, and with a sensor + L y, for these A, B and c.
  const bool sensor = seen_.size == 0;
  Matrix A = Rows(model.A, hidden_);
  Matrix B = Rows(model.B, hidden_);
  Vector c = Rows(model.c, hidden_);
  MultiplyAdd(L, sensor ? Operand(model.C) : Rows(model.A, seen_), A, -1);
  MultiplyAdd(L, sensor ? Operand(model.D) : Rows(model.B, seen_), B, -1);
  MultiplyAdd(L, sensor ? Operand(model.d) : Rows(model.c, seen_), c, -1);
  from_input_ = B;
  MultiplyAdd(B, K, A);
  MultiplyAdd(B, k, c);
  F_.emplace_back(Columns(A, hidden_));
  H_.emplace_back(Columns(K, hidden_));
  f_.push_back(std::move(c));
  h_.push_back(k);
  if (sensor) {
    G_.push_back(L);
    return;
  }
  // The reading is the next x, so the estimate is the memory + (the previous step's L) x.
  G_.emplace_back(Columns(A, seen_) + Product(F_.back(), previous_gain_));
  D_.emplace_back(Columns(K, seen_) + Product(H_.back(), previous_gain_));
  previous_gain_ = L;
}

Strategy Observer::TakeStrategy() {
  const bool finite = problem_.horizon.has_value();
  Strategy strategy{.reads_state = seen_.size > 0,
                    .f = UnlessZero(std::move(f_), finite),
                    .h = UnlessZero(std::move(h_), finite)};
  if (strategy.reads_state) strategy.D = ToSchedule(std::move(D_), finite);
  if (hidden_.size == 0) return strategy;
  strategy.F = ToSchedule(std::move(F_), finite);
  strategy.G = ToSchedule(std::move(G_), finite);
  strategy.H = ToSchedule(std::move(H_), finite);
  strategy.initial = Rows(problem_.start.mean, hidden_);
  strategy.from_estimate = Rows(problem_.from_estimate, hidden_);
  MultiplyAdd(first_gain_, Rows(problem_.start.mean, seen_), strategy.initial, -1);
  MultiplyAdd(first_gain_, Rows(problem_.from_estimate, seen_), strategy.from_estimate, -1);
  if (!strategy.reads_state) {
    strategy.to_estimate = Matrix::Identity(problem_.from_estimate.cols(), hidden_.size);
  }
  return strategy;
}

}  // namespace lqgame
