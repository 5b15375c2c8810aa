#include "analysis/exposure.h"

#include <algorithm>
#include <cmath>

#include "analysis/moments.h"
#include "analysis/semidefinite.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// Past this size, the products that follow overflow.
constexpr double kLargestMoment = 1e140;

// The open loop with the player's strategy plugged in, and the maps between the two.
class Closure {
 public:
  Closure(const Loop& open, const Player& player, const Strategy& strategy)
      : player_(player),
        strategy_(strategy),
        states_(open.size()),
        loop_(open.ClosedBy(strategy)) {}

  Loop& loop() { return loop_; }
  double discount() const { return loop_.game().discount(); }

  // From the closed loop's state to the open loop's state and input, at the last step asked for.
  Matrix SignalGain() const {
    Matrix gain = Matrix::Identity(states_ + player_.inputs.size, loop_.size());
    gain.bottomRows(player_.inputs.size) = Rows(loop_.input_gain(), player_.inputs);
    return gain;
  }

  // From a disturbance of the open loop's next state and readings to the closed loop's next state.
  Matrix Entry(int t) const {
    const Index p = player_.readings.size;
    Matrix entry = Matrix::Zero(loop_.size(), states_ + p);
    entry.topLeftCorner(states_, states_).setIdentity();
    if (p > 0 && !strategy_.G.empty())
      entry.bottomRightCorner(strategy_.memory(), p) = strategy_.G[t];
    return entry;
  }

  Moments Signals(const Moments& state) const {
    const Matrix gain = SignalGain();
    Vector mean = Product(gain, state.mean);
    mean.tail(player_.inputs.size) += Rows(loop_.input_offset(), player_.inputs);
    return {std::move(mean), Congruence(gain, state.covariance)};
  }

  Matrix Price(int t, const Matrix& next_P) const {
    return discount() * Congruence(Entry(t).transpose(), next_P);
  }

 private:
  const Player& player_;
  const Strategy& strategy_;
  Index states_;
  Loop loop_;
};

std::optional<Exposures> UnlessOverflowing(Exposures exposures) {
  for (const auto& [signals, price] : exposures) {
    const double size = price.lpNorm<1>() + signals.covariance.lpNorm<1>();
    if (!(size + signals.mean.squaredNorm() < kLargestMoment)) return {};
  }
  return exposures;
}

std::optional<Exposures> FiniteExposures(Closure& closure) {
  Loop& loop = closure.loop();
  const int horizon = loop.game().horizon();
  Exposures exposures;
  Moments state = loop.start();
  for (int t = 0; t < horizon; ++t) {
    CheckInterrupt();
    const Model& model = loop.At(t);
    exposures.push_back({.signals = closure.Signals(state)});
    state = Advance(model, state);
  }
  Matrix P = loop.FinalCosts().front().Q;
  for (int t = horizon - 1; t >= 0; --t) {
    exposures[static_cast<std::size_t>(t)].price = closure.Price(t, P);
    const Model& model = loop.At(t);
    P = CostToGoStep(model, closure.discount(), model.costs.front().Q, P);
  }
  return UnlessOverflowing(std::move(exposures));
}

std::optional<Exposures> StationaryExposures(Closure& closure, const Model& closed) {
  const auto state = StationaryMoments(closed, closure.discount(), closure.loop().start());
  if (!state) return {};
  const auto P = StationaryCostToGo(closed, closure.discount(), closed.costs.front().Q);
  if (!P) return {};
  return UnlessOverflowing({{closure.Signals(*state), closure.Price(0, *P)}});
}

}  // namespace

void MakeAdditive(const Model& model, const Exposure& exposure, Model* effective) {
  *effective = model;
  effective->multiplicative_noise.clear();
  AddNoiseCovariance(model, exposure.signals.mean, exposure.signals.covariance, effective);
  AddNoiseCost(model, exposure.price, effective->costs.data());
}

std::optional<Exposures> ExposuresUnder(const Loop& loop, const Player& player,
                                        const Strategy& strategy) {
  Closure closure(loop, player, strategy);
  if (loop.game().finite()) return FiniteExposures(closure);
  return StationaryExposures(closure, closure.loop().At(0));
}

std::optional<Exposures> LaggedExposuresUnder(const Loop& loop, const Player& player,
                                              const Strategy& strategy, const Model& model,
                                              const Exposure& before) {
  const Index n = model.B.rows(), m = model.B.cols(), p = model.C.rows();
  Model added{.W = Matrix::Zero(n, n), .V = Matrix::Zero(p, p), .S = Matrix::Zero(n, p)};
  AddNoiseCovariance(model, before.signals.mean, before.signals.covariance, &added);
  Cost priced{Matrix::Zero(n, n), Matrix::Zero(n, m), Matrix::Zero(m, m), Vector::Zero(n),
              Vector::Zero(m)};
  AddNoiseCost(model, before.price, &priced);

  Closure closure(loop, player, strategy);
  Model closed = closure.loop().At(0);
  closed.multiplicative_noise.clear();
  AddCongruence(closure.Entry(0), JoinWeights(added.W, added.S, added.V), closed.W);
  AddCongruence(closure.SignalGain().transpose(), JoinWeights(priced.Q, priced.N, priced.R),
                closed.costs.front().Q);
  return StationaryExposures(closure, closed);
}

double Distance(const Exposures& first, const Exposures& second) {
  const auto share = [](double difference, double size) {
    return difference > 0 ? difference / size : 0;
  };
  double distance = 0;
  for (std::size_t t = 0; t < first.size(); ++t) {
    const auto& [mean, covariance] = first[t].signals;
    const auto& [other_mean, other_covariance] = second[t].signals;
    const double spread = std::max(covariance.norm(), other_covariance.norm());
    const double reach = std::max({mean.norm(), other_mean.norm(), std::sqrt(spread)});
    distance = std::max({distance, share((mean - other_mean).norm(), reach),
                         share((covariance - other_covariance).norm(), spread),
                         share((first[t].price - second[t].price).norm(),
                               std::max(first[t].price.norm(), second[t].price.norm()))});
  }
  return distance;
}

void MoveTowards(const Exposures& target, double share, Exposures* exposures) {
  for (std::size_t t = 0; t < target.size(); ++t) {
    auto& [signals, price] = (*exposures)[t];
    const Vector shift = target[t].signals.mean - signals.mean;
    signals.mean += share * shift;
    signals.covariance = (1 - share) * signals.covariance + share * target[t].signals.covariance;
    MultiplyAdd(shift, shift.transpose(), signals.covariance, share * (1 - share));
    price = (1 - share) * price + share * target[t].price;
  }
}

}  // namespace lqgame
