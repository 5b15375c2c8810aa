// At a local optimum the strategy solves an ordinary LQG problem, in which the noise that its
// signals cause is added to the covariances, and the price of causing it to the weights. So
// alternate between that problem and the exposures that its solution leads to.
//
// The problem is not convex: a player can keep a sensor clean and use it, or spoil it and do
// without. Undamped, the alternation can swap between two such optima for ever.
//
// If the ordinary problem is unbounded at the true prices of some strategy, so is this one: add its
// input, fixed in advance, to that strategy. At any other prices that proves nothing.
#include "analysis/noisy_lqg.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/exposure.h"
#include "analysis/moments.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

constexpr double kSettledExposures = 1e-11;
/// The cost is stationary, so where round-off stops the exposures at this it still has its digits.
constexpr double kStalledExposures = 1e-6;
/// A start that comes this near to a known optimum would only find it again.
constexpr double kSameOptimum = 1e-3;
/// A difference of costs, relative to their terms, that is more than round-off.
constexpr double kTrulyBetter = 1e-9;

constexpr int kMaxNoisyRounds = 5000;
/// Lagged exposures converge as slowly as the noise dies out. After this many rounds exact ones,
/// which cost about ten times as much, are tried in every kExactRetry-th round until they exist.
constexpr int kLaggedRounds = 40;
constexpr int kExactRetry = 8;
/// Rounds in which a start keeps its prices, so that its filter can adapt to the noise they allow.
constexpr int kSettlingRounds = 3;

// The share of each step to take: all of it, until the steps swing to and fro or stop shrinking.
class Damping {
 public:
  explicit Damping(double share) : share_(share) {}

  double share() const { return share_; }
  bool exhausted() const { return share_ < kLeastShare; }
  bool stalled() const { return idle_ >= kStall && least_ <= kStalledExposures; }

  // `round_trip` is the distance to the exposures of the round before.
  void Update(double distance, double round_trip) {
    const bool swings = share_ == 1 && round_trip < distance / 2 && distance > last_ / 2;
    idle_ = distance < least_ ? 0 : idle_ + 1;
    least_ = std::min(least_, distance);
    last_ = distance;
    if (!swings && idle_ * share_ < kPatience) return;
    share_ /= 2;
    least_ = distance;
    idle_ = 0;
  }

 private:
  static constexpr double kLeastShare = 1.0 / 16;
  static constexpr int kPatience = 50;  // In whole steps.
  static constexpr int kStall = 5;

  double share_;
  double least_ = kInfinity, last_ = kInfinity;
  int idle_ = 0;  // Rounds since the least distance.
};

struct SearchStart {
  Exposures exposures;
  bool exact = false;  // Whether they are those of some strategy.
  int settling_rounds = 0;
  double share = 1;
};

class LocalSearch {
 public:
  explicit LocalSearch(const NoisyLqgProblem& noisy)
      : noisy_(noisy), finite_(noisy.problem.horizon) {}

  LqgSolution Run() {
    Try({.exposures = Unexposed({})});
    if (!noisy_.informed_costs.empty()) {
      Try({.exposures = Unexposed(noisy_.informed_costs), .settling_rounds = kSettlingRounds});
    }
    if (const auto own = Exact(noisy_.own); own && !decided_) {
      const Tally own_cost = CostOf(noisy_.own);
      const auto beaten = [&] {
        return !best_ || best_->response.cost > own_cost.value + kTrulyBetter * own_cost.magnitude;
      };
      Try({.exposures = *own, .exact = true});
      constexpr double kCautiousShare = 1.0 / 8;
      if (beaten()) {
        optima_.clear();  // A better one may lie very near to one of them.
        Try({.exposures = *own, .exact = true, .share = kCautiousShare});
      }
      if (best_ && !decided_ && beaten()) {
        throw SolveError(Status::kNotConverged,
                         "every local optimum that was found is worse than its own strategy");
      }
    }
    if (!best_) throw SolveError(Status::kNotConverged, failure_);
    return std::move(*best_);
  }

 private:
  // No signals, and the prices of these costs-to-go, or none.
  Exposures Unexposed(const std::vector<Matrix>& next_costs) const {
    const Index n = noisy_.loop.size();
    const Index signals = n + noisy_.player.inputs.size, priced = n + noisy_.player.readings.size;
    Exposures exposures(
        static_cast<std::size_t>(noisy_.problem.horizon.value_or(1)),
        {{Vector::Zero(signals), Matrix::Zero(signals, signals)}, Matrix::Zero(priced, priced)});
    for (std::size_t t = 0; t < next_costs.size(); ++t) {
      exposures[t].price.topLeftCorner(n, n) = noisy_.problem.discount * next_costs[t];
    }
    return exposures;
  }

  std::optional<Exposures> Exact(const Strategy& strategy) const {
    return ExposuresUnder(noisy_.loop, noisy_.player, strategy);
  }

  Tally CostOf(const Strategy& strategy) const {
    const auto [evaluation, magnitudes] = EvaluateLoop(noisy_.loop.ClosedBy(strategy));
    if (!evaluation.stable) return {kInfinity, 0};
    return {evaluation.costs.front(), magnitudes.front()};
  }

  LqgSolution SolveAt(const Exposures& exposures) const {
    LqgProblem additive = noisy_.problem;
    additive.are_alike = std::equal_to<>();
    Model model;
    std::optional<int> step;
    additive.at = [&](int t) -> const Model& {
      if (step != t)
        MakeAdditive(noisy_.problem.at(t), exposures[static_cast<std::size_t>(t)], &model);
      step = t;
      return model;
    };
    return SolveLqg(additive, LqgOutput::kStrategy);
  }

  void Decide(LqgSolution verdict) {
    best_ = std::move(verdict);
    decided_ = true;
  }

  // Gives up a start whose last strategy is not stable in mean square, unless that is what pays.
  void Abandon(const std::optional<Strategy>& last) {
    failure_ = "no linear strategy was found that is stable in mean square";
    if (!last || finite_ || !noisy_.may_leave_stability) return;
    Loop loop = noisy_.loop.ClosedBy(*last);
    if (!IdlingPays(loop.At(0), noisy_.problem.discount, loop.start())) return;
    Decide({.response = {.reason = "it gains by making the loop unstable in mean square",
                         .cost = -kInfinity}});
  }

  void Accept(LqgSolution solution, Exposures exposures) {
    const Tally cost = CostOf(solution.response.strategy);
    if (!std::isfinite(cost.value)) return Abandon(solution.response.strategy);
    optima_.push_back(std::move(exposures));
    solution.response.cost = cost.value;
    if (!best_ || cost.value < best_->response.cost - kTrulyBetter * cost.magnitude) {
      best_ = std::move(solution);
    }
  }

  void Try(SearchStart start) {
    if (decided_) return;
    try {
      Follow(std::move(start));
    } catch (const SolveError& error) {
      failure_ = error.what();
    }
  }

  void Follow(SearchStart start) {
    Exposures now = std::move(start.exposures), before = now;
    bool exact = start.exact;
    std::optional<Strategy> last;
    Damping damping(start.share);
    double distance = 1;
    for (int round = 0; round < kMaxNoisyRounds && !damping.exhausted(); ++round) {
      CheckInterrupt();
      LqgSolution solution = SolveAt(now);
      if (!solution.response.bounded) {
        // A mode that cannot be moved or seen owes nothing to the noise.
        if (exact || solution.response.cost > 0) return Decide(std::move(solution));
        std::optional<Exposures> true_prices = last ? Exact(*last) : std::nullopt;
        if (!true_prices) return Abandon(last);
        now = std::move(*true_prices);
        exact = true;
        continue;
      }
      last = solution.response.strategy;

      std::optional<Exposures> target;
      if (finite_ || (round >= kLaggedRounds && (exact || round % kExactRetry == 0))) {
        target = Exact(*last);
      }
      // Bounded problems form a convex set, so a mixture is as good a proof as its newest part.
      exact = target.has_value();
      if (!target && !finite_) {
        target =
            LaggedExposuresUnder(noisy_.loop, noisy_.player, *last, noisy_.problem.at(0), now[0]);
      }
      if (!target) return Abandon(last);
      if (round < start.settling_rounds) {
        for (std::size_t t = 0; t < now.size(); ++t) now[t].signals = (*target)[t].signals;
        exact = false;
        continue;
      }

      distance = Distance(now, *target);
      damping.Update(distance, Distance(before, *target));
      if (distance <= kSettledExposures || damping.stalled()) {
        return Accept(std::move(solution), std::move(now));
      }
      const auto is_reached = [&](const Exposures& optimum) {
        return Distance(optimum, *target) < kSameOptimum;
      };
      if (std::ranges::any_of(optima_, is_reached)) return;
      before = now;
      MoveTowards(*target, damping.share(), &now);
    }
    if (last && !Exact(*last)) return Abandon(last);
    failure_ =
        fmt::format("its second moments still change by {:.1e} from round to round", distance);
  }

  const NoisyLqgProblem& noisy_;
  bool finite_;
  std::optional<LqgSolution> best_;
  bool decided_ = false;  // Whether `best_` is a proof that there is no optimum.
  std::vector<Exposures> optima_;
  std::string failure_;
};

}  // namespace

LqgSolution SolveNoisyLqg(const NoisyLqgProblem& noisy) { return LocalSearch(noisy).Run(); }

}  // namespace lqgame
