// Over linear strategies this is a convex problem in the second moments of the signals. Its
// optimality conditions say that the strategy solves an ordinary LQG problem, in which the noise
// that those signals cause is added to the covariances, and the price of causing it to the weights.
// So alternate between that problem and the moments and prices that its solution leads to.
#include "analysis/noisy_lqg.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/moments.h"
#include "lqgame/equations.h"
#include "lqgame/error.h"

namespace lqgame {
namespace {

// What multiplicative noise does at one step of the open loop.
struct Exposure {
  Moments signals;  // Of its state and input.
  Matrix price;     // Of a disturbance of its next state and readings.
};

class ExposureTracker {
 public:
  ExposureTracker(const Loop& loop, const Player& player) : open_(loop), player_(player) {}

  const std::vector<Exposure>& exposures() const { return exposures_; }

  /// Moves the exposures towards those under `strategy`, and returns their relative change.
  double Update(const Strategy& strategy) {
    Loop closed = open_.ClosedBy(strategy);
    std::vector<Exposure> next =
        open_.game().finite() ? Finite(closed, strategy) : Stationary(closed, strategy);
    double change = exposures_.empty() ? 1 : 0;
    for (std::size_t t = 0; t < exposures_.size(); ++t) {
      change = std::max({change, Change(exposures_[t].price, next[t].price),
                         Change(exposures_[t].signals.mean, next[t].signals.mean),
                         Change(exposures_[t].signals.covariance, next[t].signals.covariance)});
    }
    exposures_ = std::move(next);
    return change;
  }

 private:
  static double Change(const Matrix& before, const Matrix& after) {
    const double difference = (after - before).stableNorm();
    if (!(difference < 1e150)) throw SolveError(Status::kDiverged, "second moments overflow");
    return difference > 0 ? difference / std::max(before.norm(), after.norm()) : 0;
  }

  Moments Signals(const Loop& closed, const Moments& state) const {
    Matrix gain = Matrix::Identity(open_.size() + player_.inputs.size, closed.size());
    gain.bottomRows(player_.inputs.size) = Rows(closed.input_gain(), player_.inputs);
    Vector mean = Product(gain, state.mean);
    mean.tail(player_.inputs.size) += Rows(closed.input_offset(), player_.inputs);
    return {std::move(mean), Congruence(gain, state.covariance)};
  }

  Matrix Price(const Strategy& strategy, int t, const Matrix& next_P) const {
    const Index p = player_.readings.size;
    Matrix entry = Matrix::Zero(next_P.rows(), open_.size() + p);
    entry.topLeftCorner(open_.size(), open_.size()).setIdentity();
    if (p > 0) entry.bottomRightCorner(strategy.memory(), p) = strategy.G[t];
    return open_.game().discount() * Congruence(entry.transpose(), next_P);
  }

  // A step's weight on the state, with the price of the noise that the state causes.
  Matrix Weight(const Model& model, const Matrix& next_P) const {
    Matrix weight = player_.sign * model.costs[static_cast<std::size_t>(player_.objective)].Q;
    for (const MultiplicativeNoise& noise : model.multiplicative_noise) {
      AddCongruence(noise.A.transpose(), next_P, weight, open_.game().discount());
    }
    return weight;
  }

  std::vector<Exposure> Finite(Loop& closed, const Strategy& strategy) const {
    const int horizon = open_.game().horizon();
    std::vector<Exposure> exposures;
    Moments state = closed.start();
    for (int t = 0; t < horizon; ++t) {
      const Model& model = closed.At(t);
      exposures.push_back({.signals = Signals(closed, state)});
      state = Advance(model, state);
    }
    Matrix P = player_.sign * closed.FinalCosts()[static_cast<std::size_t>(player_.objective)].Q;
    for (int t = horizon - 1; t >= 0; --t) {
      exposures[static_cast<std::size_t>(t)].price = Price(strategy, t, P);
      const Model& model = closed.At(t);
      P = Weight(model, P) + open_.game().discount() * Congruence(model.A.transpose(), P);
    }
    return exposures;
  }

  // The noise is taken at its previous size, so the strategy need not yet be stable in mean square.
  std::vector<Exposure> Stationary(Loop& closed, const Strategy& strategy) {
    const double discount = open_.game().discount();
    const Model& model = closed.At(0);
    if (P_.size() == 0) {
      P_.setZero(closed.size(), closed.size());
      state_ = {Vector::Zero(closed.size()), P_};
    }
    Model additive = model;
    additive.multiplicative_noise.clear();
    AddNoiseCovariance(model, state_.mean, state_.covariance, &additive);
    auto state = StationaryMoments(additive, discount, closed.start());
    auto P = SolveLyapunov(std::sqrt(discount) * model.A.transpose(), Weight(model, P_));
    if (!state || !P) throw SolveError(Status::kDiverged, "the loop is at the edge of stability");
    state_ = std::move(*state);
    P_ = std::move(*P);
    return {{Signals(closed, state_), Price(strategy, 0, P_)}};
  }

  const Loop& open_;
  const Player& player_;
  std::vector<Exposure> exposures_;
  Moments state_;
  Matrix P_;
};

}  // namespace

Response SolveNoisyLqg(const LqgProblem& problem, const Loop& loop, const Player& player) {
  ExposureTracker tracker(loop, player);
  Model model;
  LqgProblem effective = problem;
  effective.at = [&](int t) -> const Model& {
    const Model& given = problem.at(t);
    if (tracker.exposures().empty()) return given;
    const auto& [signals, price] = tracker.exposures()[static_cast<std::size_t>(t)];
    model = given;
    AddNoiseCovariance(given, signals.mean, signals.covariance, &model);
    AddNoiseCost(given, price, model.costs.data());
    return model;
  };

  constexpr int kMaxRounds = 20'000;
  constexpr double kTolerance = 1e-11;
  double change = 1;
  for (int round = 0; round < kMaxRounds; ++round) {
    Response response = SolveLqg(effective);
    if (!response.bounded) return response;
    try {
      change = tracker.Update(response.strategy);
    } catch (const SolveError& error) {
      throw SolveError(error.status(), fmt::format("no linear strategy was found that is stable in "
                                                   "mean square: {}",
                                                   error.what()));
    }
    if (change > kTolerance) continue;
    const Evaluation exact = EvaluateLoop(loop.ClosedBy(response.strategy)).evaluation;
    if (!exact.stable) throw SolveError(Status::kDiverged, "the loop is not stable in mean square");
    response.cost = player.sign * exact.costs[static_cast<std::size_t>(player.objective)];
    return response;
  }
  throw SolveError(
      Status::kNotConverged,
      fmt::format("second moments still change by {:.1e} after {} rounds; the noise may "
                  "be at the most that any strategy can stabilise",
                  change, kMaxRounds));
}

}  // namespace lqgame
