#include "methods/recursion/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace lqgame::plugins {
namespace {

// A warm-up need only find the rough shape of the cost-to-go.
constexpr double kWarmUpTolerance = 1e-3;

// Iterates that run away along a valley can show a small residual and a small estimated error. So a
// loose tolerance is trusted only if the residual fell steadily, and the poles are further from the
// unit circle than kMarginPerError times the tolerance. Otherwise the run goes on to
// kConfirmingTolerance, on the way to which a runaway stalls or meets its own round-off.
constexpr double kMarginPerError = 100;
constexpr double kConfirmingTolerance = 1e-9;

// In that round-off every point of the valley seems fixed. A true fixed point is isolated: from a
// start that is this share away, the solver comes back to within a tenth of that.
constexpr double kDisplacement = 1e-3;

// The first quarter of a run may wander. One of fewer iterations than this shows no trend.
constexpr std::size_t kShortestTrend = 3;

bool FellSteadily(std::span<const Iteration> run) {
  return run.size() >= kShortestTrend &&
         std::ranges::is_sorted(run.subspan(run.size() / 4), std::greater{}, &Iteration::residual);
}

}  // namespace

Search::Search(const Game& game, const Parts& parts, IterationCallback callback)
    : parts_(parts),
      steps_(game, *parts.estimator, *parts.controller),
      callback_(std::move(callback)) {}

void Search::Begin(std::string name) {
  steps_.ShowCostToGo(false);
  outcome_ = {.attempt = ++attempts_, .attempt_name = std::move(name)};
}

bool Search::RunOnce(double tolerance, const RunLimits& limits) {
  const Iteration before = summary_.history.empty() ? Iteration{} : summary_.history.back();
  Iteration halved{.residual = std::numeric_limits<double>::infinity()};
  bool stalled = false;
  const auto record = [&](const Iteration& iteration) {
    summary_.history.push_back(
        {++summary_.iterations, iteration.residual, before.seconds + iteration.seconds});
    if (iteration.residual <= halved.residual / 2) halved = iteration;
    stalled = iteration.number - halved.number >= limits.patience;
    stopped_ = !callback_(summary_.history.back());
    return !stopped_ && !stalled;
  };
  FixedPointSolver& solver = limits.solver != nullptr ? *limits.solver : *parts_.solver;
  const int iterations = std::min(limits.iterations, parts_.max_iterations - before.number);
  FixedPoint found = solver.Solve(*outcome_.map, {tolerance, iterations, record});
  outcome_.x = std::move(found.x);
  outcome_.status = found.summary.status;
  outcome_.message = std::move(found.summary.message);
  if (stalled && !stopped_ && outcome_.status == Status::kNotConverged) {
    outcome_.message = fmt::format("the residual has stalled near {:.1e}", halved.residual);
  }
  return outcome_.converged();
}

bool Search::Run(std::shared_ptr<GameMap> map, const RunLimits& limits) {
  if (needs_warm_up()) {
    if (!Prepare(map, kWarmUpTolerance, limits)) return false;
    steps_.ShowCostToGo(true);
    outcome_.warmed_up = true;
    map = map->AfterWarmUp(outcome_.x);
  }
  outcome_.map = std::move(map);
  const std::size_t first = summary_.history.size();
  // A general-sum game that has defeated one attempt is the kind that runs away.
  const bool suspect = !game().zero_sum() && attempts_ > 1;
  const double tolerance =
      suspect ? std::min(parts_.tolerance, kConfirmingTolerance) : parts_.tolerance;
  if (!RunOnce(tolerance, limits)) return false;
  // The gains of a saddle point stay where they are, so only a pole of the filters can creep.
  const bool gains_known = game().zero_sum() && !game().has_multiplicative_noise() &&
                           steps_.has_full_information_gains();
  const bool trusted = tolerance <= kConfirmingTolerance ||
                       ((gains_known || FellSteadily(std::span(summary_.history).subspan(first))) &&
                        outcome_.map->HasStabilityMargin(outcome_.x, kMarginPerError * tolerance));
  if (!trusted && !Confirm(outcome_.x, limits)) return false;
  const double asked = trusted ? std::max(tolerance, kConfirmingTolerance) : kConfirmingTolerance;
  const bool met_round_off = summary_.history.back().residual > asked;
  return gains_known || !met_round_off || IsIsolated(limits);
}

bool Search::Confirm(Vector start, const RunLimits& limits) {
  if (halted()) {
    outcome_.status = Status::kNotConverged;
    outcome_.message = "stopped before it could rule out that the iterates run away";
    return false;
  }
  outcome_.map->Restart(std::move(start));
  return RunOnce(kConfirmingTolerance, limits);
}

bool Search::IsIsolated(const RunLimits& limits) {
  const Vector found = outcome_.x;
  if (!Confirm((1 + kDisplacement) * found, limits)) return false;
  if (outcome_.map->Distance(found, outcome_.x) <= kDisplacement / 10) return true;
  outcome_.status = Status::kNotConverged;
  outcome_.message = "the iterates have run so far that round-off hides their drift";
  return false;
}

bool Search::Prepare(std::shared_ptr<GameMap> map, double tolerance, const RunLimits& limits) {
  outcome_.map = std::move(map);
  if (!RunOnce(tolerance, limits)) return false;
  outcome_.status = Status::kNotConverged;
  outcome_.message = "stopped between two stages of the search";
  return !halted();
}

void Search::Restore(Outcome outcome) {
  outcome_ = std::move(outcome);
  steps_.ShowCostToGo(outcome_.warmed_up);
}

bool Search::halted() const {
  return outcome_.status == Status::kFailed || stopped_ || budget_spent();
}

Summary Search::TakeSummary() {
  summary_.status = outcome_.status;
  summary_.message = outcome_.message;
  return std::move(summary_);
}

}  // namespace lqgame::plugins
