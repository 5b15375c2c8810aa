#include "analysis/moments.h"

#include <cmath>

#include "analysis/noisy_lyapunov.h"
#include "lqgame/equations.h"

namespace lqgame {
namespace {

// The covariance of all that noise adds to the next state.
Matrix Disturbance(const Model& loop, const Vector& mean, const Matrix& covariance) {
  if (loop.multiplicative_noise.empty()) return loop.W;
  Model effective{.W = loop.W, .V = loop.V, .S = loop.S};
  AddNoiseCovariance(loop, mean, covariance, &effective);
  return effective.W;
}

NoisyLyapunov Discounted(const Model& loop, double discount) {
  const double root = std::sqrt(discount);
  std::vector<Matrix> noise;
  noise.reserve(loop.multiplicative_noise.size());
  for (const MultiplicativeNoise& term : loop.multiplicative_noise)
    noise.emplace_back(root * term.A);
  return {root * loop.A, std::move(noise)};
}

std::vector<Tally> FiniteCosts(Loop& loop) {
  const Game& game = loop.game();
  std::vector<Tally> tallies(static_cast<std::size_t>(game.num_objectives()));
  Moments moments = loop.start();
  double weight = 1;
  const auto add = [&](const std::vector<Cost>& costs) {
    for (std::size_t i = 0; i < costs.size(); ++i) tallies[i].Add(costs[i], moments, weight);
  };
  for (int t = 0; t < game.horizon(); ++t) {
    const Model& model = loop.At(t);
    add(model.costs);
    moments = Advance(model, moments);
    weight *= game.discount();
  }
  add(loop.FinalCosts());
  return tallies;
}

}  // namespace

Moments Advance(const Model& loop, const Moments& now) {
  Moments next{loop.c, Disturbance(loop, now.mean, now.covariance)};
  MultiplyAdd(loop.A, now.mean, next.mean);
  AddCongruence(loop.A, now.covariance, next.covariance);
  return next;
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

LoopEvaluation EvaluateLoop(Loop loop) {
  const Game& game = loop.game();
  LoopEvaluation result;
  Evaluation& evaluation = result.evaluation;
  std::vector<Tally> tallies;
  if (game.finite()) {
    tallies = FiniteCosts(loop);
  } else if (auto moments = StationaryMoments(loop.At(0), game.discount(), loop.start())) {
    const double total_weight = game.discount() < 1 ? 1 / (1 - game.discount()) : 1;
    for (const Cost& cost : loop.At(0).costs)
      tallies.emplace_back().Add(cost, *moments, total_weight);
    evaluation.mean = std::move(moments->mean);
    evaluation.covariance = std::move(moments->covariance);
  }
  evaluation.stable = !tallies.empty();
  tallies.resize(static_cast<std::size_t>(game.num_objectives()), {kInfinity, kInfinity});
  for (const Tally& tally : tallies) {
    // On a finite horizon, overflow leaves ∞ − ∞.
    evaluation.costs.push_back(std::isnan(tally.value) ? kInfinity : tally.value);
    result.magnitudes.push_back(tally.magnitude);
  }
  return result;
}

}  // namespace lqgame
