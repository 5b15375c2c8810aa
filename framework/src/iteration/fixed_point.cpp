#include "lqgame/fixed_point.h"

#include <fmt/format.h>

#include <chrono>
#include <optional>

#include "iteration/convergence.h"
#include "lqgame/interrupt.h"
#include "registry/guard.h"

namespace lqgame {

FixedPointMap::~FixedPointMap() = default;

void FixedPointMap::Scale(const Vector& x, Vector* scale) const {
  *scale = x.cwiseAbs().cwiseMax(1);
}

std::string FixedPointMap::Objection(const Vector& /*x*/) { return {}; }

double FixedPointMap::Amplification(const Vector& /*x*/) { return 1; }

struct FixedPointProblem::State {
  using Clock = std::chrono::steady_clock;

  // Ends the solve, whatever the solver goes on to do.
  bool Finish(Status status, std::string message) {
    result.summary.status = status;
    result.summary.message = std::move(message);
    finished = true;
    return false;
  }

  void CheckSize(const Vector& x) const {
    if (x.size() == map.start().size()) return;
    throw SolveError(Status::kFailed, fmt::format("{} passed a vector of size {}, where {} belongs",
                                                  solver.label(), x.size(), map.start().size()));
  }

  // For a solver that returned while the solve was still open.
  void ExplainReturn() {
    const int iteration = result.summary.iterations + 1;
    if (undefined) {
      Finish(undefined->status(), fmt::format("at iteration {}, {}", iteration, undefined->what()));
    } else {
      Finish(Status::kNotConverged, fmt::format("{} gave up at iteration {}{}{}", solver.label(),
                                                iteration, reason.empty() ? "" : ": ", reason));
    }
  }

  const FixedPointSolver& solver;
  FixedPointMap& map;
  const StoppingRule& rule;
  ConvergenceTest convergence{rule, map};
  Clock::time_point start_time = Clock::now();
  FixedPoint result{.x = map.start()};
  bool finished = false;
  std::optional<SolveError> undefined;  // Why the latest evaluation failed, if it did.
  std::string reason;
  Vector scale;
  bool reported_own_image = false;   // Whether the last report was of the latest evaluation.
  Vector applied_to, applied_image;  // The latest evaluation that succeeded.
};

const Vector& FixedPointProblem::start() const { return state_->map.start(); }

bool FixedPointProblem::Apply(const Vector& x, Vector* image) {
  State& state = *state_;
  if (state.finished && state.result.summary.status == Status::kFailed) return false;
  state.CheckSize(x);
  CheckInterrupt();
  try {
    if (!x.allFinite()) {
      throw SolveError(Status::kFailed, state.solver.label() + " produced NaN or infinity");
    }
    state.applied_to = x;
    state.map.Apply(state.applied_to, image);
    if (!(image->array().abs() < kHuge).all()) {
      throw SolveError(Status::kDiverged, "the iterates grow without bound");
    }
  } catch (const SolveError& error) {
    state.undefined = error;
    state.applied_to.resize(0);
    // A faulty plugin is no matter of a bad trial point.
    if (error.status() == Status::kFailed) state.ExplainReturn();
    return false;
  }
  state.undefined.reset();
  state.applied_image = *image;
  return true;
}

void FixedPointProblem::Scale(const Vector& x, Vector* scale) const {
  state_->CheckSize(x);
  state_->map.Scale(x, scale);
}

double FixedPointProblem::Residual(const Vector& x, const Vector& image) {
  state_->CheckSize(image);
  Scale(x, &state_->scale);
  if (x.size() == 0) return 0;
  return ((image - x).array().abs() / state_->scale.array()).maxCoeff<Eigen::PropagateNaN>();
}

bool FixedPointProblem::Admissible(const Vector& x) {
  Vector image;
  return Apply(x, &image) && state_->map.Objection(x).empty();
}

bool FixedPointProblem::Continue(const Vector& x, const Vector& image) {
  State& state = *state_;
  if (state.finished) return false;
  const double residual = Residual(x, image);
  if (std::isnan(residual)) {
    return state.Finish(Status::kFailed, state.solver.label() + " produced NaN or infinity");
  }
  Summary& summary = state.result.summary;
  const std::chrono::duration<double> elapsed = State::Clock::now() - state.start_time;
  summary.history.push_back({++summary.iterations, residual, elapsed.count()});
  state.result.x = x;
  const bool wanted = !state.rule.callback || state.rule.callback(summary.history.back());
  if (state.convergence.Finished(x, image, state.scale, &summary)) {
    state.finished = true;
    state.reported_own_image = state.applied_to.size() == x.size() && state.applied_to == x &&
                               state.applied_image == image;
    return false;
  }
  return wanted || state.Finish(Status::kNotConverged, "stopped by the callback");
}

void FixedPointProblem::GiveUp(std::string reason) {
  state_->undefined.reset();
  state_->reason = std::move(reason);
}

std::string FixedPointSolver::Refusal(Index /*unknowns*/) const { return {}; }

FixedPoint FixedPointSolver::Solve(FixedPointMap& map, const StoppingRule& rule) {
  FixedPointProblem::State state{*this, map, rule};
  FixedPointProblem problem(&state);
  const auto verify = [&] {
    const Vector& x = state.result.x;
    const double reported = state.result.summary.history.back().residual;
    double residual = reported;
    if (!state.reported_own_image) {
      Vector image;
      if (!problem.Apply(x, &image)) return state.ExplainReturn();
      residual = problem.Residual(x, image);
    }
    if (residual > std::max(reported, rule.tolerance / state.convergence.amplification())) {
      state.Finish(Status::kFailed, fmt::format("{} reported a fixed point whose true residual is "
                                                "{:.1e}",
                                                label(), residual));
    } else if (const std::string objection = map.Objection(x); !objection.empty()) {
      state.Finish(Status::kDiverged, "the fixed point found is not a solution: " + objection);
    }
  };
  try {
    const std::string refusal = Guarded(*this, [&] { return Refusal(problem.size()); });
    if (!refusal.empty()) throw InputError(label() + " cannot take this problem: " + refusal);
    Guarded(*this, [&] { DoSolve(problem); });
    if (!state.finished) state.ExplainReturn();
    if (state.result.summary.converged()) verify();
  } catch (const SolveError& error) {
    state.Finish(error.status(), error.what());
  }
  return std::move(state.result);
}

}  // namespace lqgame
