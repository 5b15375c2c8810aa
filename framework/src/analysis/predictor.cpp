#include "analysis/predictor.h"

namespace lqgame {
namespace {

// hidden' = A hidden + w + (known), with the reading C hidden + v + (known).
struct Estimation {
  Estimation(const Model& model, const Matrix& noise, Range seen, Range hidden)
      : A(Block(model.A, hidden, hidden)),
        C(seen.size > 0 ? Block(model.A, seen, hidden) : Whole(model.C)),
        W(Block(noise, hidden, hidden)),
        V(seen.size > 0 ? Block(noise, seen, seen) : Whole(model.V)),
        S(seen.size > 0 ? Block(noise, hidden, seen) : Whole(model.S)) {}

  using View = Eigen::Block<const Matrix>;
  static View Whole(const Matrix& M) { return M.block(0, 0, M.rows(), M.cols()); }

  View A, C, W, V, S;
};

}  // namespace

Predictor::Predictor(const LqgProblem& problem)
    : seen_{0, problem.seen},
      hidden_(problem.hidden()),
      covariance_(Block(problem.start.covariance, hidden_, hidden_)),
      gain_(0, seen_.size) {}

void Predictor::Step(const Model& model) {
  if (hidden_.size == 0) return;
  const auto [A, C, W, V, S] = Estimation(model, model.W, seen_, hidden_);
  measured_.resize(C.rows(), C.cols());
  Multiply(C, covariance_, measured_);
  innovation_ = V;
  MultiplyAdd(measured_, C.transpose(), innovation_);
  Symmetrize(innovation_);
  transposed_gain_ = S.transpose();
  MultiplyAdd(measured_, A.transpose(), transposed_gain_);
  SolveSemidefiniteInPlace(innovation_, transposed_gain_);
  gain_ = transposed_gain_.transpose();

  // Joseph's form, which keeps the covariance positive semidefinite.
  transition_ = A;
  MultiplyAdd(gain_, C, transition_, -1);
  crossed_ = -2 * S;
  MultiplyAdd(gain_, V, crossed_);
  previous_.swap(covariance_);
  covariance_ = W;
  MultiplyAdd(crossed_, transposed_gain_, covariance_);
  Symmetrize(covariance_);
  AddCongruence(transition_, previous_, covariance_);
}

// With a discount γ the estimate is to be good on average over a process that restarts with
// probability 1 − γ, which makes the first state's covariance one more source of noise.
Model DualOfPredictor(const LqgProblem& problem) {
  const Model& model = problem.at(0);
  const double discount = problem.discount;
  const Matrix noise = model.W + (1 - discount) / discount * problem.start.covariance;
  const auto [A, C, W, V, S] = Estimation(model, noise, {0, problem.seen}, problem.hidden());
  Model dual{.A = A.transpose(), .B = C.transpose()};
  dual.costs.push_back({.Q = discount * W, .N = discount * S, .R = discount * V});
  return dual;
}

}  // namespace lqgame
