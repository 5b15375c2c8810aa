#include "methods/guarantees/finite_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/memory.h"

namespace lqgame::guarantees {
namespace {

/// A memory that hardly matters would be given huge steps, over which the loss is far from
/// quadratic. So it counts as at least this share of the one that matters most.
constexpr double kLeastImportance = 0.1;

/// Likewise, a heavily discounted step counts as at least this much.
constexpr double kLeastWeight = 1e-12;

Vector Importance(const Matrix& signals, Index memory) {
  Vector variances = signals.diagonal().head(memory);
  const double least = memory > 0 ? kLeastImportance * variances.maxCoeff() : 0;
  for (double& variance : variances) variance = variance > 0 ? std::max(variance, least) : 0;
  return variances;
}

}  // namespace

FiniteSearch::FiniteSearch(const WorstCaseAnalysis& analysis, Steps start, double scale)
    : analysis_(analysis),
      scale_(scale),
      centre_(start),
      best_(std::move(start)),
      best_loss_(analysis.Find(best_).loss) {}

// The barrier is spread over the steps, with their weights.
void FiniteSearch::SetBarrier(double barrier) {
  const double discount = analysis_.game().discount(), horizon = analysis_.game().horizon();
  barrier_ = barrier * scale_ /
             (discount < 1 ? (1 - std::pow(discount, horizon)) / (1 - discount) : horizon);
  centre_loss_ = analysis_.Find(centre_, barrier_).barrier_loss;
}

int FiniteSearch::ChooseUnknowns() {
  const Game& game = analysis_.game();
  const int player = analysis_.player();
  const Index m = game.player(player).inputs.size;
  Profile profile = IdleProfile(game);
  profile[player] = ToStrategy(game, player, centre_);
  Steps balanced;
  try {
    Response reply = BestResponse(game, profile, 1 - player);
    if (!reply.bounded) return 0;
    profile[1 - player] = std::move(reply.strategy);
    balanced =
        ToSteps(game, player,
                TruncateMemory(game, profile, player, {.input_weight = Matrix::Identity(m, m)}));
  } catch (const SolveError&) {
    return 0;
  }
  const WorstCase worst = analysis_.Find(balanced, barrier_, true);
  if (!worst.bounded()) return 0;

  // In balanced coordinates, the variance of a memory is also the price of an error in it.
  const Index k = balanced.front().memory();
  charts_.clear();
  int size = 0;
  double weight = 1;
  for (std::size_t t = 0; t < balanced.size(); ++t) {
    Metric metric{worst.signals[t], Importance(worst.signals[t], k), Vector::Zero(k),
                  Vector::Zero(k)};
    if (t + 1 < balanced.size()) metric.prices = Importance(worst.signals[t + 1], k);
    size += charts_.emplace_back(balanced[t], metric, scale_ / weight).size();
    weight = std::max(weight * game.discount(), kLeastWeight);
  }
  return size;
}

bool FiniteSearch::Evaluate(const double* theta, double* value, double* gradient) {
  Steps trial;
  trial.reserve(charts_.size());
  for (const Chart& chart : charts_) {
    trial.push_back(chart.At(theta));
    theta += chart.size();
  }
  const WorstCase worst = analysis_.Find(trial, barrier_, gradient != nullptr);
  if (!worst.bounded()) return false;
  *value = worst.barrier_loss / scale_;
  for (std::size_t t = 0; t < worst.gradients.size(); ++t) {
    charts_[t].Pull(worst.gradients[t] / scale_, gradient);
    gradient += charts_[t].size();
  }
  if (worst.loss < best_loss_) {
    best_ = trial;
    best_loss_ = worst.loss;
  }
  if (worst.barrier_loss < centre_loss_) {
    centre_ = std::move(trial);
    centre_loss_ = worst.barrier_loss;
  }
  return true;
}

}  // namespace lqgame::guarantees
