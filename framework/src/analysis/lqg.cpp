// By completing the square, a strategy costs what the optimal state feedback u* = K s + k costs,
// plus E (u − u*)ᵀ M (u − u*) at each step, where M = R + BᵀPB. So the best strategy applies that
// feedback to the Kalman estimate, and pays tr(KᵀM K Σ) a step for not knowing s.
#include "analysis/lqg.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/error_form.h"
#include "analysis/moments.h"
#include "analysis/observer.h"
#include "analysis/predictor.h"
#include "analysis/riccati_step.h"
#include "analysis/semidefinite.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "lqgame/solvability.h"
#include "numerics/riccati.h"

namespace lqgame {
namespace {

// `verb` is what the decision maker cannot do to a mode, if a mode is at fault.
LqgSolution NoSolution(const Regulator& regulator, std::string_view verb) {
  if (regulator.verdict == Regulator::Verdict::kUnknown) {
    throw SolveError(Status::kNotConverged, regulator.reason);
  }
  if (regulator.verdict == Regulator::Verdict::kUnbounded) {
    return {.response = {.reason = regulator.reason, .cost = -kInfinity}};
  }
  return {.response = {.reason = regulator.mode
                                     ? fmt::format("the loop has a mode that it cannot {}, with {}",
                                                   verb, ToString(*regulator.mode))
                                     : regulator.reason,
                       .cost = kInfinity}};
}

// An error with the covariance Σ in the hidden states costs the inner product of this and Σ.
Matrix PriceOfError(const RiccatiSolution& control, Range hidden) {
  return Congruence(Columns(control.K, hidden).transpose(), control.curvature);
}

// Where a pole of the best loop is 1 but for round-off, a linear weight on its mode pays as much as
// round-off allows, which is no bound.
void RequireNoRunawayMean(const Model& model, const RiccatiSolution& control) {
  constexpr double kRunaway = 1e7;
  const Vector& q = model.costs.front().q;
  if (q.isZero(0)) return;
  Matrix decay = -(model.A + Product(model.B, control.K)).transpose();
  decay.diagonal().array() += 1;
  Vector total = q;
  if (SolveInPlace(decay, total) && total.norm() < kRunaway * q.norm()) return;
  throw SolveError(Status::kNotConverged, "a linear weight acts on a mode that is free to drift");
}

Regulator RegulateProblem(const LqgProblem& problem) {
  const Model& model = problem.at(0);
  const auto form =
      FindErrorForm(model, problem.discount, problem.from_estimate, problem.likely_gain);
  if (model.multiplicative_noise.empty() &&
      SteadyInputPays(form ? form->errors : model, problem.discount)) {
    return {.verdict = Regulator::Verdict::kUnbounded,
            .reason = "a steady input earns more than its penalty"};
  }
  return form ? RegulateErrors(*form, problem.discount, problem.likely_gain)
              : Regulate(model, problem.discount);
}

LqgSolution SolveStationary(const LqgProblem& problem, LqgOutput output) {
  const Model& given = problem.at(0);
  const double discount = problem.discount;
  const bool additive = given.multiplicative_noise.empty();
  LqgSolution solution;
  solution.control = RegulateProblem(problem);
  if (!solution.control.solved()) return NoSolution(solution.control, "move");
  const RiccatiSolution& control = solution.control.riccati;
  if (solution.control.degenerate && discount == 1) RequireNoRunawayMean(given, control);

  std::optional<Model> priced;
  if (!additive) AddSeenNoiseCost(given, discount * control.P, priced.emplace(given).costs.data());
  const Model& model = priced ? *priced : given;
  const auto [p, k] = SolveAffineTerms(model, discount, control);
  const Cost value{.Q = control.P, .q = p};
  const double lifetime = Lifetime(discount);
  solution.informed_cost = lifetime * (model.costs.front().constant +
                                       discount * ExpectedCost(value, {model.c, model.W}) -
                                       k.dot(Vector(Product(control.curvature, k))));
  if (discount < 1) solution.informed_cost += ExpectedCost(value, problem.start);
  Response& response = solution.response = {.bounded = true, .cost = solution.informed_cost};

  Matrix L(0, problem.seen);
  if (problem.hidden().size > 0) {
    const Regulator& filter =
        solution.filter.emplace(Regulate(DualOfPredictor(problem), discount, true));
    if (!filter.solved()) return NoSolution(filter, "see");
    response.cost +=
        lifetime * PriceOfError(control, problem.hidden()).cwiseProduct(filter.riccati.P).sum();
    L = -filter.riccati.K.transpose();
  }
  if (output == LqgOutput::kCostToGo) solution.next_costs = {control.P};
  if (output != LqgOutput::kStrategy) return solution;
  Observer observer(problem);
  observer.Append(problem.at(0), control.K, k, L);
  response.strategy = observer.TakeStrategy();
  response.curvature = control.curvature;
  response.from_input = observer.from_input();
  return solution;
}

// A quick proof for the usual loop. Independent noise drives all of x, so a mode that it misses is
// one of the memories alone, and those are stable.
bool ExcitesGrowingModes(const LqgProblem& problem) {
  const Model& model = problem.at(0);
  const Range x{0, problem.from_estimate.cols()}, memories{x.size, model.A.rows() - x.size};
  return problem.seen == 0 && model.S.isZero(0) && IsDefinite(model.V) &&
         Block(model.W, x, memories).isZero(0) && IsDefinite(Block(model.W, x, x)) &&
         IsStable(std::sqrt(problem.discount) * Block(model.A, memories, memories));
}

// See LqgProblem::unmoved.
Model StepBeforeFirst(Model moved, const Model& unmoved, double discount) {
  for (Matrix Model::*noise : {&Model::W, &Model::V, &Model::S}) {
    moved.*noise = discount / (1 - discount) * (moved.*noise - unmoved.*noise);
  }
  return moved;
}

// A lower bound on Σ γᵗ ⟨price, Σₜ⟩ from t = `first` on. The error that grows from none only grows,
// and is never more than the true one, so its values after 1, 2, 4, … steps are stairs below Σₜ.
double LeastTail(LqgProblem problem, const Matrix& price, int first) {
  const double discount = std::exchange(problem.discount, 1);
  if (problem.unmoved) problem.at = [&](int) -> const Model& { return *problem.unmoved; };
  double tail = 0, level = 0;
  const auto climb = [&](const Matrix& covariance, double steps) {
    const double rise = price.cwiseProduct(covariance).sum() - level;
    if (!(rise > 0) || std::isinf(rise)) return;
    tail += rise * std::pow(discount, std::max<double>(steps, first)) / (1 - discount);
    level += rise;
  };
  const Model dual = DualOfPredictor(problem);
  const Cost& noise = dual.costs.front();
  if (IsDefinite(noise.R)) {
    double steps = 0.5;
    numerics::SolveByDoubling({dual.A, dual.B, noise.Q, noise.R, noise.N},
                              [&](const Matrix& covariance) {
                                climb(covariance, steps *= 2);
                                return true;
                              });
    return tail;
  }
  // Doubling needs noise on every reading.
  problem.start.covariance.setZero();
  Predictor predictor(problem);
  for (int t = 0; t < first; ++t) predictor.Step(problem.at(0));
  climb(predictor.covariance(), first);
  return tail;
}

}  // namespace

LqgSolution SolveLqg(const LqgProblem& problem, LqgOutput output) {
  return problem.horizon ? SolveFiniteLqg(problem, *problem.horizon, output)
                         : SolveStationary(problem, output);
}

// A filter can gain by instability too: a growing mode that no noise excites is known exactly, but
// only to an estimator that is not stable.
Growth JudgeGrowth(const LqgProblem& problem, const LqgSolution& solution) {
  const Growth growth = JudgeGrowth(problem.at(0), problem.discount, solution.control);
  if (growth != Growth::kFutile || !solution.filter || ExcitesGrowingModes(problem)) return growth;
  const Matrix first_error = Block(problem.start.covariance, problem.hidden(), problem.hidden());
  const Growth of_filter = JudgeGrowth(DualOfPredictor(problem), problem.discount, *solution.filter,
                                       problem.discount < 1 ? Matrix() : first_error);
  return std::min(of_filter, Growth::kPossible);
}

double LeastTimeVaryingCost(const LqgProblem& problem, const LqgSolution& solution, bool* cut) {
  // What is left out, or changes in a step, is round-off below this share.
  constexpr double kNegligible = 1e-13;
  constexpr double kMultiplications = 2e10;
  if (!solution.filter) return solution.response.cost;
  const Model& model = problem.unmoved ? *problem.unmoved : problem.at(0);
  const double discount = problem.discount;
  const Matrix price = PriceOfError(solution.control.riccati, problem.hidden());
  const Vector sizes = solution.filter->riccati.P.diagonal();
  const auto budget =
      static_cast<int>(std::clamp(kMultiplications / std::pow(price.rows(), 3), 200.0, 50'000.0));

  Predictor predictor(problem);
  if (problem.unmoved) predictor.Step(StepBeforeFirst(problem.at(0), model, discount));
  const auto price_now = [&] { return price.cwiseProduct(predictor.covariance()).sum(); };
  double total = 0, weight = 1;
  for (int t = 0; t < budget; ++t) {
    CheckInterrupt();
    const double term = weight * price_now();
    // No term is negative, so any part of the sum is a bound.
    if (!std::isfinite(term) || (weight < kNegligible && term <= kNegligible * total)) {
      return solution.informed_cost + total;
    }
    total += term;
    weight *= discount;
    predictor.Step(model);
    if (AreClose(predictor.previous(), predictor.covariance(), sizes, kNegligible)) {
      return solution.informed_cost + total + weight / (1 - discount) * price_now();
    }
  }
  constexpr double kNoticeable = 1e-6;
  *cut = weight > kNoticeable;
  return solution.informed_cost + total + LeastTail(problem, price, budget);
}

}  // namespace lqgame
