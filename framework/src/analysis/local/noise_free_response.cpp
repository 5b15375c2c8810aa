#include "analysis/local/noise_free_response.h"

#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <glog/logging.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <mutex>

#include "analysis/gaussian.h"

namespace lqgame::nonlinear {
namespace {

constexpr int kMaxIterations = 200;
// The search ends when an iteration gains less than this share of the cost, or could not gain more.
constexpr double kRelativeGain = 1e-12;

// Without noise, feedback about the path reaches the same inputs as an open loop does, and unlike
// that it keeps an unstable plant from amplifying every trial step.
Strategy Tracker(const Game& game, const Strategy& own, const LoopPath& path, bool has_filter) {
  return {.reads_state = true,
          .D = has_filter ? own.H : own.D,
          .plan = Plan{.x = path.states.topRows(game.num_states()),
                       .u = path.signals.bottomRows(game.num_inputs())}};
}

// For each of the player's inputs, about the change that costs it one unit.
Vector InputUnits(const TrueLoop& loop, const LoopPath& path, const Player& player) {
  const Index n = loop.game().num_states();
  Vector curvature = Vector::Zero(player.inputs.size);
  Cost cost;
  for (int t = 0; t < loop.game().horizon(); ++t) {
    if (loop.equations().SetWeights(t, path.signals.col(t), player.objective, Vector::Zero(n),
                                    &cost)) {
      curvature += Block(cost.R, player.inputs, player.inputs).diagonal().cwiseAbs();
    }
  }
  for (double& c : curvature) c = c > 0 ? std::sqrt(loop.game().horizon() / c) : 1;
  return curvature;
}

// The player's cost as a function of the changes to its inputs, in `units`.
class ResponseCost final : public ceres::FirstOrderFunction {
 public:
  struct Outcome {
    double least;
    std::exception_ptr error = {};  ///< Nothing is thrown through Ceres.
  };

  ResponseCost(const TrueLoop& loop, const Player& player, Vector units, Outcome* outcome)
      : loop_(loop), player_(player), units_(std::move(units)), outcome_(outcome) {}

  int NumParameters() const override {
    return static_cast<int>(units_.size()) * loop_.game().horizon();
  }

  bool Evaluate(const double* changes, double* value, double* gradient) const override {
    try {
      return !outcome_->error && Compute(changes, value, gradient);
    } catch (...) {
      outcome_->error = std::current_exception();
      return false;
    }
  }

 private:
  bool Compute(const double* changes, double* value, double* gradient) const {
    const Game& game = loop_.game();
    Matrix nudges = Matrix::Zero(game.num_inputs(), game.horizon());
    Rows(nudges, player_.inputs) =
        units_.asDiagonal() * Eigen::Map<const Matrix>(changes, units_.size(), game.horizon());
    const LoopPath path = loop_.Roll(nudges);
    if (path.undefined_at >= 0) return false;
    *value = player_.sign * path.costs(player_.objective);
    outcome_->least = std::min(outcome_->least, *value);
    if (gradient == nullptr) return true;
    const Matrix slopes =
        loop_.Gradient(path, loop_.Differentiate(path), player_.objective).signals;
    Eigen::Map<Matrix> scaled(gradient, units_.size(), game.horizon());
    scaled = (player_.sign * units_).asDiagonal() *
             slopes.middleRows(game.num_states() + player_.inputs.start, units_.size());
    return scaled.allFinite();
  }

  const TrueLoop& loop_;
  const Player& player_;
  Vector units_;
  Outcome* outcome_;
};

// At a kink or an inflection the gradient can vanish where the cost still falls. So the search
// starts from the best of the path itself and a few seeded nudges, each of them constant in time.
std::vector<double> BestStart(const ceres::GradientProblem& problem, Index inputs, double own) {
  const Index steps = problem.NumParameters() / inputs;
  const double natural = std::sqrt((own != 0 ? std::abs(own) : 1) / static_cast<double>(steps));
  const Vector direction = Gaussian(1).Draw(inputs, 1).normalized().replicate(steps, 1);
  std::vector<double> best(problem.NumParameters());
  double least = own - kRelativeGain * std::abs(own);
  for (const double size : {1e-3, -1e-3, 0.03, -0.03}) {
    const Vector nudge = size * natural * direction;
    double value = 0;
    if (!problem.Evaluate(nudge.data(), &value, nullptr) || !(value < least)) continue;
    least = value;
    best.assign(nudge.begin(), nudge.end());
  }
  return best;
}

// Ceres warns through glog even when it is SILENT, and glog prints until it is initialised.
void SilenceCeres() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (!google::IsGoogleLoggingInitialized()) FLAGS_minloglevel = google::GLOG_FATAL;
  });
}

}  // namespace

double NoiseFreeRegret(const TrueLoop& loop, const LoopPath& path, int player) {
  const Player& responder = loop.game().player(player);
  Profile profile = loop.profile();
  profile[player] = Tracker(loop.game(), profile[player], path, loop.has_filter(player));
  const TrueLoop tracked(loop.equations(), profile);

  const double own = responder.sign * path.costs(responder.objective);
  ResponseCost::Outcome outcome{own};
  const ceres::GradientProblem problem(
      std::make_unique<ResponseCost>(tracked, responder, InputUnits(loop, path, responder),
                                     &outcome)
          .release());
  ceres::GradientProblemSolver::Options options;
  options.max_num_iterations = kMaxIterations;
  options.function_tolerance = kRelativeGain;
  // In these units the curvature is about 2, so a slope g is worth about g² / 4.
  options.gradient_tolerance = std::sqrt(kRelativeGain * std::abs(own) / problem.NumParameters());
  options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  SilenceCeres();
  std::vector<double> changes = BestStart(problem, responder.inputs.size, own);
  ceres::GradientProblemSolver::Summary summary;
  ceres::Solve(options, problem, changes.data(), &summary);
  if (outcome.error) std::rethrow_exception(outcome.error);
  return own - outcome.least;
}

}  // namespace lqgame::nonlinear
