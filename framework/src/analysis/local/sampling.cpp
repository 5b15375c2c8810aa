// Runs of the true loop, with noise.
#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <optional>

#include "analysis/gaussian.h"
#include "analysis/local.h"
#include "analysis/local/true_loop.h"
#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "nonlinear/runge_kutta.h"

namespace lqgame {
namespace {

Schedule<Matrix> SquareRoots(Schedule<Matrix> covariances) {
  for (Matrix& M : covariances.values()) M = M.size() > 0 ? SquareRootFactor(M) : M;
  return covariances;
}

class NoisyRun {
 public:
  /// Without a seed there is no noise.
  NoisyRun(const Game& game, const Profile& profile, std::optional<std::uint64_t> seed)
      : loop_(Discretization(game), profile),
        integrator_(dynamic_cast<const nonlinear::RungeKutta*>(&loop_.equations().step())),
        n_(game.num_states()),
        X0_root_(SquareRootFactor(game.X0())),
        W_root_(SquareRoots(game.spec().W)) {
    if (seed) gaussian_.emplace(*seed);
    for (int i = 0; i < game.num_players(); ++i) {
      V_roots_.push_back(SquareRoots(game.spec().players[i].V));
      Z_roots_.push_back(SquareRoots(profile[i].Z));
    }
  }

  const nonlinear::TrueLoop& loop() const { return loop_; }
  Vector& state() { return X_; }
  const Vector& signals() const { return z_; }

  void Start() {
    next_ = X_ = loop_.start();
    AddNoise(X0_root_, 0, 1, X_.head(n_));
  }

  /// Returns the step's costs.
  Vector Advance(int t) {
    const Game& game = loop_.game();
    loop_.Act(t, X_, &z_);
    const auto kick = [&](double duration, Vector& z) {
      AddNoise(W_root_, t, duration, z.head(n_));
    };
    if (integrator_ != nullptr) {
      integrator_->Sample(t, z_, kick, &value_);
    } else {
      loop_.equations().step().Evaluate(t, z_, &value_);
      kick(1, value_);
    }
    next_.head(n_) = value_.head(n_);
    v_.setZero(game.num_readings());
    const double per_sample = 1 / game.nonlinear()->sample_time.value_or(1);
    for (int i = 0; i < game.num_players(); ++i) {
      AddNoise(V_roots_[i], t, per_sample, Rows(v_, game.player(i).readings));
    }
    loop_.Observe(t, X_, z_, v_, &next_);
    for (int i = 0; i < game.num_players(); ++i) {
      AddNoise(Z_roots_[i], t, 1, Rows(next_, loop_.memory(i)));
    }
    if (!next_.allFinite() || !value_.allFinite()) ThrowUndefined(t);
    X_.swap(next_);
    return value_.tail(game.num_objectives());
  }

  const Vector& FinalCosts() {
    loop_.equations().final_costs().Evaluate(loop_.game().horizon(), X_.head(n_), &value_);
    if (!value_.allFinite()) ThrowUndefined(loop_.game().horizon());
    return value_;
  }

 private:
  // Adds a draw of covariance `factor` · root · rootᵀ.
  void AddNoise(const Schedule<Matrix>& root, int t, double factor, Target sum) {
    if (!gaussian_ || root.empty()) return;
    MultiplyAdd(root[t], gaussian_->Draw(root[t].cols(), 1), sum, std::sqrt(factor));
  }

  [[noreturn]] void ThrowUndefined(int t) const {
    try {
      loop_.ThrowUndefined(t, X_, z_);
    } catch (const SolveError& error) {
      throw SolveError(error.status(), fmt::format("a run could not go on: {}", error.what()));
    }
  }

  nonlinear::TrueLoop loop_;
  const nonlinear::RungeKutta* integrator_;
  Index n_;
  std::optional<Gaussian> gaussian_;
  Schedule<Matrix> X0_root_, W_root_;
  std::vector<Schedule<Matrix>> V_roots_, Z_roots_;
  Vector X_, next_, z_, v_, value_;
};

}  // namespace

Trajectory SimulateTrueLoop(const Game& played, const Profile& profile,
                            const TrajectoryOptions& options, int steps) {
  const Index n = played.num_states();
  NoisyRun run(played, profile, options.seed);
  run.Start();
  if (options.state) run.state().head(n) = *options.state;
  Trajectory trajectory{Matrix(n, steps + 1), Matrix(played.num_inputs(), steps), Matrix(n, steps)};
  for (int i = 0; i < played.num_players(); ++i) {
    const Strategy& strategy = profile[i];
    if (const auto given = options.estimates.find(played.player(i).name);
        given != options.estimates.end()) {
      Rows(run.state(), run.loop().memory(i)) = strategy.Start(played, given->second);
    }
    Matrix& estimates = trajectory.estimates.emplace_back();
    if (strategy.to_estimate.size() == 0) continue;
    estimates.setZero(n, steps + 1);
    if (strategy.plan) estimates = strategy.plan->x.leftCols(steps + 1);
  }

  Vector undisturbed;
  for (int t = 0;; ++t) {
    CheckInterrupt();
    trajectory.states.col(t) = run.state().head(n);
    for (int i = 0; i < played.num_players(); ++i) {
      if (trajectory.estimates[i].size() == 0) continue;
      MultiplyAdd(profile[i].to_estimate, Rows(run.state(), run.loop().memory(i)),
                  trajectory.estimates[i].col(t));
    }
    if (t == steps) return trajectory;
    run.Advance(t);
    run.loop().equations().step().Evaluate(t, run.signals(), &undisturbed);
    trajectory.inputs.col(t) = run.signals().tail(played.num_inputs());
    trajectory.disturbances.col(t) = run.state().head(n) - undisturbed.head(n);
  }
}

Sampler TrueLoopSampler(const Game& played, const Profile& profile, std::uint64_t seed) {
  return [run = std::make_shared<NoisyRun>(played, profile, seed)](std::vector<double>* costs) {
    CheckInterrupt();
    const Game& game = run->loop().game();
    Vector sum = Vector::Zero(game.num_objectives());
    run->Start();
    for (int t = 0; t < game.horizon(); ++t) sum += run->Advance(t);
    sum += run->FinalCosts();
    costs->assign(sum.begin(), sum.end());
  };
}

std::vector<std::string> Disagreements(const Game& played, const Profile& profile,
                                       const SampledCost& sampled) {
  // Enough runs tell any prediction from the truth, so a difference must also be large enough to
  // matter: this share of the predicted cost of noise.
  constexpr double kStandardErrors = 3;
  constexpr double kShareOfNoise = 0.05;
  constexpr double kRoundOff = 1e-10;
  // The standard error of a few runs is itself uncertain. So few must miss by more.
  const double widening = 1 + 100 / std::pow(static_cast<double>(sampled.runs - 1), 1.5);
  const Assessment predicted = AssessLocally(played, profile, false);
  if (!predicted.stable) return {"there is no predicted cost to compare the sample with"};
  const Nominal nominal = NominalOf(played, profile);
  std::vector<std::string> warnings;
  for (int k = 0; k < played.num_objectives(); ++k) {
    const double cost = predicted.costs[k];
    const double miss = std::abs(sampled.costs[k] - cost);
    if (miss <= widening * kStandardErrors * sampled.standard_errors[k] ||
        miss <= kShareOfNoise * std::abs(cost - nominal.costs[k]) + kRoundOff * std::abs(cost)) {
      continue;
    }
    warnings.push_back(fmt::format(
        "the sampled cost{}, {:.6g} +- {:.2g}, disagrees with the predicted {:.6g}: the noise is "
        "too large for the linearisation, on which the certificate rests too",
        played.zero_sum() ? "" : " of '" + played.player(k).name + "'", sampled.costs[k],
        sampled.standard_errors[k], cost));
  }
  return warnings;
}

}  // namespace lqgame
