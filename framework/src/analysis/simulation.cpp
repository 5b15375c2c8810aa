#include "lqgame/simulation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/local.h"
#include "analysis/moments.h"
#include "analysis/rollout.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "model/checks.h"
#include "model/limits.h"
#include "model/spec_of_models.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

constexpr int kDefaultSteps = 200;

int CheckedSteps(const Game& game, int steps) {
  const int most = game.finite() ? game.horizon() : kMaxHorizon;
  if (steps < 1 || steps > most) {
    throw InputError("steps", fmt::format("expected 1 to {}, but found {}", most, steps));
  }
  return steps;
}

// Of (x, ξ₁, ξ₂, …) at step 0.
Moments StartOf(const Game& game, const Profile& profile) {
  Vector mean = game.x0();
  for (const Strategy& strategy : profile) {
    mean.conservativeResize(mean.size() + strategy.memory());
    mean.tail(strategy.memory()) = strategy.initial;
  }
  return {mean, PaddedTo(game.X0(), mean.size(), mean.size())};
}

void CheckStart(const Game& game, const TrajectoryOptions& options) {
  for (const auto& entry : options.estimates) {
    if (std::ranges::count(game.players(), entry.first, &Player::name) == 0) {
      throw InputError("estimates." + entry.first, "the game has no player of this name");
    }
  }
  if (!options.state) return;
  CheckMatrix("state", *options.state, {game.num_states(), 1, "one entry for each state"});
}

// (x, ξ₁, ξ₂, …) at the start of a trajectory.
Vector FirstState(const Game& game, const Profile& profile, const TrajectoryOptions& options,
                  Rollout& rollout) {
  const Index n = game.num_states();
  Vector state = StartOf(game, profile).mean;
  if (options.state) {
    state.head(n) = *options.state;
  } else {
    rollout.AddNoise(SquareRootFactor(game.X0()), state.head(n));
  }
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const auto estimate = options.estimates.find(game.players()[i].name);
    if (estimate == options.estimates.end()) continue;
    Rows(state, rollout.memory(i)) = profile[i].Start(game, estimate->second);
  }
  return state;
}

// Enough steps that what a discounted cost has still to come is far below any sampling error.
int DiscountedSteps(const Game& played, const Profile& profile) {
  const Undelayed plain(WithoutHeldDelays(played));
  const Profile lifted = plain.Lift(profile);
  Loop loop(plain.game(), lifted);
  const double discount = played.discount();
  const Model& model = loop.At(0);
  Moments moments = loop.start();
  double weight = 1;
  double total = 0;
  int steps = 1;
  for (; steps < kMaxHorizon; ++steps) {
    Tally step;
    for (const Cost& cost : model.costs) step.Add(cost, moments, weight);
    total += step.magnitude;
    if (weight < 1e-6 && step.magnitude <= 1e-9 * (1 - discount) * total) break;
    CheckInterrupt();
    moments = Advance(model, moments);
    weight *= discount;
  }
  return steps;
}

// Welford's running mean and variance.
class Average {
 public:
  void Add(double sample) {
    const double surprise = sample - mean_;
    count_ += 1;
    mean_ += surprise / count_;
    squares_ += surprise * (sample - mean_);
  }
  double mean() const { return mean_; }
  double standard_error() const { return std::sqrt(squares_ / (count_ - 1) / count_); }

 private:
  double count_ = 0, mean_ = 0, squares_ = 0;
};

// The cost of one run from the rollout's present state.
void Run(const Game& game, int steps, Rollout& rollout, std::vector<double>* costs) {
  const bool averaged = !game.finite() && game.discount() == 1;
  double weight = averaged ? 1.0 / steps : 1.0;
  std::ranges::fill(*costs, 0);
  const auto pay = [&](const std::vector<Cost>& terms) {
    for (std::size_t i = 0; i < terms.size(); ++i) (*costs)[i] += weight * rollout.Pay(terms[i]);
  };
  for (int t = 0; t < steps; ++t) {
    CheckInterrupt();
    rollout.Act(t);
    pay(game.model(t).costs);
    rollout.Advance(t);
    weight *= game.discount();
  }
  if (game.finite()) pay(game.final_costs());
}

}  // namespace

Trajectory Simulate(const Game& game, const Profile& profile, const TrajectoryOptions& options) {
  const Game played = GameAsPlayed(game, profile);
  const int steps =
      CheckedSteps(game, options.steps.value_or(game.finite() ? game.horizon() : kDefaultSteps));
  const Index n = game.num_states();
  const Index per_step = n * (2 + game.num_players()) + game.num_inputs();
  if (per_step * steps > kMaxBytes / Index{sizeof(double)}) {
    throw InputError("steps", fmt::format("a trajectory of {} steps would be past the limit of {} "
                                          "GiB of memory",
                                          steps, kMaxBytes >> 30));
  }
  CheckStart(played, options);
  if (game.nonlinear() != nullptr) return SimulateTrueLoop(played, profile, options, steps);
  Rollout rollout(played, profile, options.seed);
  rollout.state() = FirstState(played, profile, options, rollout);

  Trajectory trajectory{Matrix(n, steps + 1), Matrix(game.num_inputs(), steps), Matrix(n, steps)};
  for (const Strategy& strategy : profile) {
    const Index rows = strategy.to_estimate.size() > 0 ? n : 0;
    trajectory.estimates.emplace_back(rows, rows > 0 ? steps + 1 : 0);
  }
  for (int t = 0;; ++t) {
    trajectory.states.col(t) = rollout.state().head(n);
    for (std::size_t i = 0; i < profile.size(); ++i) {
      if (trajectory.estimates[i].size() == 0) continue;
      Multiply(profile[i].to_estimate, Rows(rollout.state(), rollout.memory(i)),
               trajectory.estimates[i].col(t));
    }
    if (t == steps) return trajectory;
    CheckInterrupt();
    rollout.Act(t);
    rollout.Advance(t);
    trajectory.inputs.col(t) = rollout.inputs();
    trajectory.disturbances.col(t) = rollout.disturbance();
  }
}

SampledCost MonteCarlo(const Game& game, const Profile& profile, const MonteCarloOptions& options) {
  if (options.runs < 2) {
    throw InputError("runs", fmt::format("expected at least 2, for a standard error, but found {}",
                                         options.runs));
  }
  if (game.finite() && options.steps && *options.steps != game.horizon()) {
    throw InputError("steps", fmt::format("a run of this game has the {} steps of its horizon, not "
                                          "{}",
                                          game.horizon(), *options.steps));
  }
  const Game played = GameAsPlayed(game, profile);
  Moments start = StartOf(played, profile);
  int steps = game.horizon();
  if (!game.finite()) {
    Evaluation stationary = Evaluate(played, profile);
    if (!stationary.stable) {
      throw SolveError(Status::kDiverged,
                       "these strategies leave the loop unstable, so they have no "
                       "finite cost to sample");
    }
    // An average cost forgets the start, and a run that begins stationary has no transient to shed.
    if (game.discount() == 1)
      start = {std::move(stationary.mean), std::move(stationary.covariance)};
    steps = options.steps         ? CheckedSteps(game, *options.steps)
            : game.discount() < 1 ? DiscountedSteps(played, profile)
                                  : kDefaultSteps;
  }

  Rollout rollout(played, profile, options.seed);
  const Matrix spread = SquareRootFactor(start.covariance);
  Sampler sample = [&](std::vector<double>* costs) {
    rollout.state() = start.mean;
    rollout.AddNoise(spread, rollout.state());
    Run(played, steps, rollout, costs);
  };
  if (game.nonlinear() != nullptr) sample = TrueLoopSampler(played, profile, options.seed);
  std::vector<double> costs(static_cast<std::size_t>(game.num_objectives()));
  std::vector<Average> averages(costs.size());
  const std::int64_t report_every = 1 + 20'000 / steps;
  for (std::int64_t run = 1; run <= options.runs; ++run) {
    sample(&costs);
    for (std::size_t i = 0; i < costs.size(); ++i) averages[i].Add(costs[i]);
    if (options.progress && run % report_every == 0) options.progress(run);
  }
  SampledCost sampled{.runs = options.runs, .steps = steps};
  for (const Average& average : averages) {
    if (!std::isfinite(average.standard_error())) {
      throw SolveError(Status::kDiverged, "the sampled cost overflows");
    }
    sampled.costs.push_back(average.mean());
    sampled.standard_errors.push_back(average.standard_error());
  }
  if (game.nonlinear() != nullptr) sampled.warnings = Disagreements(played, profile, sampled);
  return sampled;
}

}  // namespace lqgame
