// The LQG problem on a finite horizon: the feedback backward, and then the filter forward. Where
// the model stays the same and a recursion has come to rest, a step is taken once for a whole run.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "analysis/lqg.h"
#include "analysis/moments.h"
#include "analysis/observer.h"
#include "analysis/predictor.h"
#include "analysis/riccati_step.h"
#include "analysis/semidefinite.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

// The feedback of each run of steps. It is filled backward in time, and emptied forward.
class FeedbackStack {
 public:
  FeedbackStack(Index inputs, Index states) : states_(states), top_(inputs, states + 1 + inputs) {}

  void Push(const RiccatiStep& step, int last_step) {
    top_ << step.gains(), step.curvature();
    entries_.insert(entries_.end(), top_.data(), top_.data() + top_.size());
    last_steps_.push_back(last_step);
  }

  // Returns the last step of the run that the accessors now describe.
  int Pop() {
    const auto first = entries_.end() - top_.size();
    std::copy(first, entries_.end(), top_.data());
    entries_.erase(first, entries_.end());
    const int last_step = last_steps_.back();
    last_steps_.pop_back();
    return last_step;
  }

  auto K() const { return top_.leftCols(states_); }
  auto k() const { return top_.col(states_); }
  auto curvature() const { return top_.rightCols(top_.rows()); }

 private:
  Index states_;
  Matrix top_;
  std::deque<double> entries_;
  std::vector<int> last_steps_;
};

// Sets the solution's informed cost and its costs-to-go. Returns the step that has no minimum, if
// there is one.
std::optional<int> PassBackward(const LqgProblem& problem, int horizon, FeedbackStack* feedback,
                                LqgSolution* solution) {
  Cost value = problem.final_cost;
  double constant = value.constant;
  RiccatiStep step;
  Vector later_q;
  for (int t = horizon - 1; t >= 0;) {
    CheckInterrupt();
    step.Expand(problem.at(t), problem.discount, value);
    if (!step.slopes().allFinite() || !step.curvature().allFinite()) {
      throw SolveError(Status::kDiverged, fmt::format("the cost-to-go overflows at step {}", t));
    }
    if (!step.Minimize()) return t;
    feedback->Push(step, t);
    later_q = value.q;
    value.constant = 0;
    step.Contract(&value);
    const bool at_rest =
        AreClose(value.Q, step.replaced(), kStepRoundOff) &&
        ((value.q - later_q).array().abs() <= kStepRoundOff * later_q.array().abs()).all();
    do {
      constant = value.constant + problem.discount * constant;
      if (!solution->next_costs.empty()) {
        solution->next_costs[static_cast<std::size_t>(t)] = step.replaced();
      }
    } while (--t >= 0 && at_rest && problem.are_alike(t, t + 1));
  }
  value.constant = constant;
  solution->informed_cost = ExpectedCost(value, problem.start);
  return {};
}

// Returns what the errors of the estimates cost. The observer may be null.
double PassForward(const LqgProblem& problem, int horizon, FeedbackStack* feedback,
                   Observer* observer) {
  const Range hidden = problem.hidden();
  Predictor predictor(problem);
  Matrix input_error;
  double total = 0, weight = 1, price = 0;
  for (int t = 0; t < horizon;) {
    // A run has one model.
    const Model& model = problem.at(t);
    bool at_rest = false;
    for (const int last_step = feedback->Pop(); t <= last_step; ++t) {
      if (!at_rest) {
        CheckInterrupt();
        const auto K = feedback->K();
        input_error.setZero(K.rows(), K.rows());
        AddCongruence(Columns(K, hidden), predictor.covariance(), input_error);
        price = input_error.cwiseProduct(feedback->curvature()).sum();
        predictor.Step(model);
        at_rest =
            t < last_step && AreClose(predictor.covariance(), predictor.previous(), kStepRoundOff);
      }
      total += weight * price;
      weight *= problem.discount;
      if (observer != nullptr)
        observer->Append(model, feedback->K(), feedback->k(), predictor.gain());
    }
  }
  return total;
}

}  // namespace

LqgSolution SolveFiniteLqg(const LqgProblem& problem, int horizon, LqgOutput output) {
  LqgSolution solution;
  if (output == LqgOutput::kCostToGo) solution.next_costs.resize(static_cast<std::size_t>(horizon));
  FeedbackStack feedback(problem.at(horizon - 1).B.cols(), problem.start.mean.size());
  if (const std::optional<int> step = PassBackward(problem, horizon, &feedback, &solution)) {
    return {.response = {.reason = fmt::format(
                             "at step {} from the end its input earns more than its penalty",
                             horizon - *step),
                         .cost = -kInfinity}};
  }
  Observer observer(problem);
  const bool assembles = output == LqgOutput::kStrategy;
  const double of_errors =
      PassForward(problem, horizon, &feedback, assembles ? &observer : nullptr);
  Response& response =
      solution.response = {.bounded = true, .cost = solution.informed_cost + of_errors};
  if (!std::isfinite(response.cost)) throw SolveError(Status::kDiverged, "the cost overflows");
  if (assembles) response.strategy = observer.TakeStrategy();
  return solution;
}

}  // namespace lqgame
