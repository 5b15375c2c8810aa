#include "analysis/observer.h"

#include <algorithm>

namespace lqgame {
namespace {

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
      hidden_(problem.hidden()),
      previous_gain_(Matrix::Zero(hidden_.size, seen_.size)),
      first_gain_(previous_gain_) {}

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
  if (!problem_.horizon) first_gain_ = previous_gain_ = L;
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
