#include "analysis/moments.h"

#include <cmath>

#include "analysis/error_form.h"
#include "analysis/noisy_lyapunov.h"
#include "analysis/semidefinite.h"
#include "lqgame/equations.h"
#include "lqgame/interrupt.h"
#include "numerics/lyapunov.h"

namespace lqgame {
namespace {

// The covariance of all that noise adds to the next state.
Matrix Disturbance(const Model& loop, const Vector& mean, const Matrix& covariance) {
  if (loop.multiplicative_noise.empty()) return loop.W;
  Model effective{.W = loop.W, .V = loop.V, .S = loop.S};
  AddNoiseCovariance(loop, mean, covariance, &effective);
  return effective.W;
}

// The equation of the second moments or, transposed, of the cost-to-go.
NoisyLyapunov Discounted(const Model& loop, double discount, bool transposed = false) {
  const auto scaled = [&](const Matrix& A) {
    return transposed ? Matrix(std::sqrt(discount) * A.transpose()) : std::sqrt(discount) * A;
  };
  std::vector<Matrix> noise;
  noise.reserve(loop.multiplicative_noise.size());
  for (const MultiplicativeNoise& term : loop.multiplicative_noise) noise.push_back(scaled(term.A));
  return {scaled(loop.A), std::move(noise)};
}

void AdvanceInto(const Model& loop, const Moments& now, Moments* next) {
  next->mean = loop.c;
  MultiplyAdd(loop.A, now.mean, next->mean);
  if (loop.multiplicative_noise.empty()) {
    next->covariance = loop.W;
  } else {
    next->covariance = Disturbance(loop, now.mean, now.covariance);
  }
  AddCongruence(loop.A, now.covariance, next->covariance);
}

bool DifferByRoundOff(const Moments& now, const Moments& next) {
  const auto sizes = now.mean.array().abs() + now.covariance.diagonal().array().abs().sqrt();
  return AreClose(now.covariance, next.covariance, kStepRoundOff) &&
         ((next.mean - now.mean).array().abs() <= kStepRoundOff * sizes).all();
}

std::vector<Tally> FiniteCosts(Loop& loop) {
  const Game& game = loop.game();
  std::vector<Tally> tallies(loop.num_costs());
  Moments moments = loop.start(), next;
  double weight = 1;
  const auto add = [&](const std::vector<Cost>& costs, double share) {
    for (std::size_t i = 0; i < costs.size(); ++i) tallies[i].Add(costs[i], moments, share);
  };
  for (int t = 0; t < game.horizon();) {
    CheckInterrupt();
    const Model& model = loop.At(t);
    AdvanceInto(model, moments, &next);
    const bool at_rest = DifferByRoundOff(moments, next);
    double share = 0;
    do {
      share += weight;
      weight *= game.discount();
    } while (++t < game.horizon() && at_rest && loop.AreAlike(t - 1, t));
    add(model.costs, share);
    std::swap(moments, next);
  }
  add(loop.FinalCosts(), weight);
  return tallies;
}

// The cost of x plus that of the errors, each from its cost-to-go.
std::optional<Tally> CostInErrorForm(Loop& loop, const Matrix& likely_P) {
  const Model& model = loop.At(0);
  const Game& game = loop.game();
  const double discount = game.discount();
  if (!model.c.isZero(0) || !model.costs.front().q.isZero(0)) return {};
  const Range x{0, game.num_states()}, e{x.size, loop.size() - x.size};
  const auto likely = [&](Range part) {
    const bool fits = likely_P.rows() == loop.size() && likely_P.cols() == loop.size();
    return fits ? Matrix(Block(likely_P, part, part)) : Matrix();
  };
  std::optional<ErrorForm> form =
      FindErrorForm(model, discount, loop.FromEstimate(), Matrix(0, x.size), likely(x));
  if (!form) return {};
  std::optional<Matrix> P = numerics::SolveLyapunovFrom(
      std::sqrt(discount) * form->errors.A.transpose(), form->errors.costs.front().Q, likely(e));
  if (!P) return {};

  const Cost of_state{.Q = std::move(form->P), .q = Vector::Zero(x.size)};
  const Cost of_errors{.Q = std::move(*P), .q = Vector::Zero(e.size)};
  Tally tally;
  const auto add = [&](const Vector& mean, const Matrix& covariance, double weight) {
    const Matrix& T = form->to_errors;
    tally.Add(of_state, {Rows(mean, x), Block(covariance, x, x)}, weight);
    tally.Add(of_errors, {Product(T, mean), Congruence(T, covariance)}, weight);
  };
  add(model.c, model.W, discount * Lifetime(discount));
  if (discount < 1) add(loop.start().mean, loop.start().covariance, 1);
  tally.Add({.constant = model.costs.front().constant}, {}, Lifetime(discount));
  return tally;
}

}  // namespace

Moments Advance(const Model& loop, const Moments& now) {
  Moments next;
  AdvanceInto(loop, now, &next);
  return next;
}

Matrix CostToGoStep(const Model& loop, double discount, Matrix Q, const Matrix& P) {
  AddCongruence(loop.A.transpose(), P, Q, discount);
  for (const MultiplicativeNoise& noise : loop.multiplicative_noise) {
    AddCongruence(noise.A.transpose(), P, Q, discount);
  }
  return Q;
}

std::optional<Matrix> StationaryCostToGo(const Model& loop, double discount, const Matrix& Q) {
  return Discounted(loop, discount, true).Solve(Q);
}

std::optional<Moments> StationaryMoments(const Model& loop, double discount, const Moments& start) {
  const Index n = loop.A.rows();
  const double restart = 1 - discount;
  Vector mean = discount * loop.c + restart * start.mean;
  if (!mean.isZero(0)) {
    const Matrix decay = Matrix::Identity(n, n) - discount * loop.A;
    if (!SolveInPlace(decay, mean)) return {};
  }
  // The law of total covariance, over whether a step restarts.
  const Vector jump = Product(loop.A, mean) + loop.c - start.mean;
  Matrix source =
      discount * Disturbance(loop, mean, Matrix::Zero(n, n)) + restart * start.covariance;
  MultiplyAdd(jump, jump.transpose(), source, discount * restart);
  std::optional<Matrix> covariance = Discounted(loop, discount).Solve(source);
  if (!covariance) return {};
  return Moments{std::move(mean), std::move(*covariance)};
}

bool IsMeanSquareStable(const Model& loop, double discount) {
  return Discounted(loop, discount).IsStable(loop.W);
}

void Tally::Add(const Cost& cost, const Moments& moments, double weight) {
  const auto add = [&](double term) {
    value += weight * term;
    magnitude += weight * std::abs(term);
  };
  const Vector& mean = moments.mean;
  for (Index j = 0; j < mean.size(); ++j) {
    add(cost.Q.col(j).dot(moments.covariance.col(j)));
    add(mean(j) * cost.Q.col(j).dot(mean));
  }
  add(2 * cost.q.dot(mean));
  add(cost.constant);
}

double ExpectedCost(const Cost& cost, const Moments& moments) {
  Tally tally;
  tally.Add(cost, moments, 1);
  return tally.value;
}

LoopEvaluation EvaluateLoop(Loop loop) {
  const Game& game = loop.game();
  LoopEvaluation result;
  Evaluation& evaluation = result.evaluation;
  std::vector<Tally> tallies;
  if (game.finite()) {
    tallies = FiniteCosts(loop);
  } else if (auto moments = StationaryMoments(loop.At(0), game.discount(), loop.start())) {
    for (const Cost& cost : loop.At(0).costs)
      tallies.emplace_back().Add(cost, *moments, Lifetime(game.discount()));
    evaluation.mean = std::move(moments->mean);
    evaluation.covariance = std::move(moments->covariance);
  }
  evaluation.stable = !tallies.empty();
  tallies.resize(loop.num_costs(), {kInfinity, kInfinity});
  for (const Tally& tally : tallies) {
    // On a finite horizon, overflow leaves ∞ − ∞.
    evaluation.costs.push_back(std::isnan(tally.value) ? kInfinity : tally.value);
    result.magnitudes.push_back(tally.magnitude);
  }
  return result;
}

LoopEvaluation EvaluateCosts(Loop loop, const Matrix& likely_P) {
  if (!loop.game().finite()) {
    if (const std::optional<Tally> tally = CostInErrorForm(loop, likely_P)) {
      return {{.stable = true, .costs = {tally->value}}, {tally->magnitude}};
    }
  }
  return EvaluateLoop(std::move(loop));
}

}  // namespace lqgame
