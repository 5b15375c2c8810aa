// By completing the square, a strategy costs what the optimal state feedback u* = K s + k costs,
// plus E (u − u*)ᵀ M (u − u*) at each step, where M = R + BᵀPB. So the best strategy applies that
// feedback to the Kalman estimate, and pays tr(KᵀM K Σ) a step for not knowing s.
#include "analysis/lqg.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/moments.h"
#include "analysis/observer.h"
#include "analysis/semidefinite.h"
#include "lqgame/error.h"

namespace lqgame {
namespace {

struct Feedback {
  Matrix K;
  Vector k;
  Matrix curvature;
};

Response Unbounded(std::string reason) { return {.reason = std::move(reason), .cost = -kInfinity}; }

Response Unstabilizable(std::string_view fault, const std::vector<Mode>& modes,
                        const std::string& failure) {
  if (modes.empty()) throw SolveError(Status::kNotConverged, failure);
  return {.reason = fmt::format("the loop has a mode that it cannot {}, with {}", fault,
                                ToString(modes.front())),
          .cost = kInfinity};
}

double ValueAt(const Cost& cost_to_go, const Moments& moments) {
  Tally tally;
  tally.Add(cost_to_go, moments, 1);
  return tally.value;
}

// The price of estimating the last Σ.rows() states with error covariance Σ.
double PriceOfError(const Feedback& feedback, const Matrix& Sigma) {
  return Congruence(feedback.K.rightCols(Sigma.rows()), Sigma)
      .cwiseProduct(feedback.curvature)
      .sum();
}

// The part of a step's cost-to-go that does not depend on the state.
double Constant(const Model& model, const Cost& next, const Feedback& feedback, double discount) {
  const Vector pull = Product(feedback.curvature, feedback.k);
  return model.costs[0].constant + discount * ValueAt(next, {model.c, model.W}) -
         feedback.k.dot(pull);
}

// Sets `slopes` to the minimiser of uᵀM u + 2 uᵀ slopes, or returns false if there is none.
bool Minimize(const Matrix& M, Matrix* slopes) {
  *slopes = -*slopes;
  if (IsDefinite(M)) {
    Matrix solution = *slopes;
    if (SolveInPlace(M, solution)) {
      *slopes = std::move(solution);
      return true;
    }
  }
  if (!IsSemidefinite(M)) return false;
  const Matrix wanted = *slopes;
  SolveSemidefiniteInPlace(M, *slopes);
  return (Product(M, *slopes) - wanted).norm() <= 1e-9 * wanted.norm();
}

// One step of the Riccati recursion, which replaces `value` by that of the step before.
bool StepBack(const Model& model, double discount, Cost* value, Feedback* feedback) {
  const Cost& cost = model.costs[0];
  const Index n = model.A.rows();
  const Matrix BtP = Product(model.B.transpose(), value->Q, discount);
  const Vector drift = discount * (Product(value->Q, model.c) + value->q);
  feedback->curvature = cost.R + Product(BtP, model.B);
  Symmetrize(feedback->curvature);
  Matrix slopes(model.B.cols(), n + 1);
  slopes.leftCols(n) = cost.N.transpose() + Product(BtP, model.A);
  slopes.col(n) = cost.r + Product(model.B.transpose(), drift);
  Matrix gains = slopes;
  if (!Minimize(feedback->curvature, &gains)) return false;
  feedback->K = gains.leftCols(n);
  feedback->k = gains.col(n);

  Cost before{.Q = cost.Q, .q = cost.q, .constant = Constant(model, *value, *feedback, discount)};
  AddCongruence(model.A.transpose(), value->Q, before.Q, discount);
  MultiplyAdd(slopes.leftCols(n).transpose(), feedback->K, before.Q);
  Symmetrize(before.Q);
  MultiplyAdd(model.A.transpose(), drift, before.q);
  MultiplyAdd(slopes.leftCols(n).transpose(), feedback->k, before.q);
  *value = std::move(before);
  return true;
}

Response SolveFinite(const LqgProblem& problem, int horizon) {
  std::vector<Feedback> feedbacks(static_cast<std::size_t>(horizon));
  Cost value = problem.final_cost;
  for (int t = horizon - 1; t >= 0; --t) {
    if (!StepBack(problem.at(t), problem.discount, &value,
                  &feedbacks[static_cast<std::size_t>(t)])) {
      return Unbounded(fmt::format("at step {} its input earns more than its penalty", t));
    }
    if (!value.Q.allFinite()) {
      throw SolveError(Status::kDiverged, fmt::format("the cost-to-go overflows at step {}", t));
    }
  }

  Response response{.bounded = true, .cost = ValueAt(value, problem.start)};
  Observer observer(problem);
  double weight = 1;
  for (int t = 0; t < horizon; ++t) {
    const Feedback& feedback = feedbacks[static_cast<std::size_t>(t)];
    response.cost += weight * PriceOfError(feedback, observer.covariance());
    observer.Step(problem.at(t), feedback.K, feedback.k);
    weight *= problem.discount;
  }
  if (!std::isfinite(response.cost)) throw SolveError(Status::kDiverged, "the cost overflows");
  response.strategy = observer.TakeStrategy();
  return response;
}

// The linear term of the stationary cost-to-go solves p = q + Kᵀr + γ (A + BK)ᵀ (P c + p).
void SolveAffinePart(const Model& model, double discount, Cost* value, Feedback* feedback) {
  const Cost& cost = model.costs[0];
  const Index n = model.A.rows();
  value->q.setZero(n);
  feedback->k.setZero(model.B.cols());
  if (model.c.isZero(0) && cost.q.isZero(0) && cost.r.isZero(0)) return;
  const Matrix closed = discount * (model.A + Product(model.B, feedback->K)).transpose();
  const Vector Pc = Product(value->Q, model.c);
  value->q = cost.q + Product(feedback->K.transpose(), cost.r) + Product(closed, Pc);
  const Matrix decay = Matrix::Identity(n, n) - closed;
  if (!SolveInPlace(decay, value->q)) {
    throw SolveError(Status::kNotConverged, "the optimal loop has a pole within round-off of 1");
  }
  const Vector drift = discount * (Pc + value->q);
  Matrix slope = cost.r + Product(model.B.transpose(), drift);
  if (!Minimize(feedback->curvature, &slope)) {
    throw SolveError(Status::kUnbounded, "an input without a penalty earns a linear reward");
  }
  feedback->k = slope;
}

Response SolveStationary(const LqgProblem& problem) {
  const Model& model = problem.at(0);
  const Cost& cost = model.costs[0];
  const double discount = problem.discount;
  const Matrix A = std::sqrt(discount) * model.A;
  const Matrix B = std::sqrt(discount) * model.B;
  const bool convex = IsSemidefinite(JoinWeights(cost.Q, cost.N, cost.R));
  RiccatiSolution control = convex ? SolveConvexRiccati(A, B, cost.Q, cost.R, cost.N)
                                   : SolveRiccati(A, B, cost.Q, cost.R, cost.N);
  if (!control) {
    const std::vector<Mode> modes = UnstabilizableModes(A, B);
    if (convex || !modes.empty()) return Unstabilizable("move", modes, control.failure);
    return Unbounded(
        "at some frequency its input earns more than its penalty (its Riccati "
        "equation has no stabilising solution)");
  }
  if (!convex && !IsDefinite(control.curvature)) {
    return Unbounded("its input earns more than its penalty (R + B'PB has the wrong sign)");
  }
  Feedback feedback{.K = std::move(control.K), .curvature = std::move(control.curvature)};
  Cost value{.Q = std::move(control.P)};
  SolveAffinePart(model, discount, &value, &feedback);

  Observer observer(problem);
  if (const std::string failure = observer.Settle(model, feedback.K, feedback.k);
      !failure.empty()) {
    return Unstabilizable("see", observer.UndetectableModes(model), failure);
  }
  double total =
      Constant(model, value, feedback, discount) + PriceOfError(feedback, observer.covariance());
  if (discount < 1) total = total / (1 - discount) + ValueAt(value, problem.start);
  return {.bounded = true,
          .cost = total,
          .strategy = observer.TakeStrategy(),
          .curvature = std::move(feedback.curvature),
          .from_input = observer.from_input()};
}

}  // namespace

Response SolveLqg(const LqgProblem& problem) {
  return problem.horizon ? SolveFinite(problem, *problem.horizon) : SolveStationary(problem);
}

}  // namespace lqgame
