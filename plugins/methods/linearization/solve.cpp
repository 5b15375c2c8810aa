#include "methods/linearization/solve.h"

#include <algorithm>
#include <array>

#include "methods/linearization/full_information_game.h"
#include "methods/linearization/plugin_game.h"
#include "methods/linearization/search.h"

namespace lqgame::linearization {
namespace {

// Of a stage that only prepares for the next.
constexpr double kRoughTolerance = 1e-3;

// Whether the Runge-Kutta steps are so long that twice as many tell another story, as when they are
// unstable on a stiff model. The certificate warns of smaller errors.
bool IsArtefact(const LocalGame& local, const Iterate& iterate) {
  constexpr double kGrossError = 0.5;
  NonlinearSpec finer = *local.game().nonlinear();
  if (!finer.sample_time) return false;
  finer.substeps *= 2;
  GameSpec spec = local.game().spec();
  spec.nonlinear = std::make_shared<const NonlinearSpec>(std::move(finer));
  Path again;
  return Rollout(Discretization(Game(std::move(spec))), iterate.path, {iterate.K}, 0, &again) ||
         ((again.costs - iterate.path.costs).array().abs() >
          kGrossError * iterate.path.magnitudes.array())
             .any();
}

Solution Conclude(const LocalGame& local, const Iterate& iterate, const Outcome& outcome,
                  const Recorder& recorder) {
  Solution solution =
      outcome.has_strategies ? local.Transcribe(iterate.path, iterate.K) : Solution{};
  solution.summary = recorder.Summarize(outcome.status, outcome.message);
  if (outcome.converged() && IsArtefact(local, iterate)) {
    solution.summary.status = Status::kDiverged;
    solution.summary.message =
        "the path is an artefact of the integration, since twice the substeps give another cost "
        "altogether: raise substeps";
  }
  if (!local.equations().exact_derivatives()) {
    solution.summary.message += "; derivatives are by finite differences";
  }
  return solution;
}

// The tilt that the path of a solution in belief space had.
void RecoverTilt(LocalGame& local, Iterate* iterate) {
  Feedback feedback;
  if (local.Expand(iterate->path, {})) return;
  local.Forward(iterate->K);
  local.MeasurePenalties(iterate->path);
  try {
    // For the weights. Without the tilt they may give a step no equilibrium.
    if (local.Backward(iterate->path, 0, &feedback)) return;
  } catch (const SolveError& error) {
    if (error.status() == Status::kFailed) throw;
    return;
  }
  iterate->tilt = local.NoiseGradient(iterate->path, iterate->K);
}

}  // namespace

Solution SolveFrom(const Game& game, const Settings& settings, Start start, Recorder& recorder) {
  const int first = recorder.iterations();
  const SearchOptions exact{settings.tolerance, first + settings.max_iterations,
                            settings.solver.get()};
  SearchOptions rough = exact;
  rough.tolerance = std::max(settings.tolerance, kRoughTolerance);
  rough.last_iteration = first + settings.max_iterations / 2;

  Iterate iterate = std::move(start.iterate);
  const bool has_sensors = game.num_errors() > 0;
  if (!has_sensors && !settings.belief_space &&
      settings.controller->label() == Registry().Create<Controller>("paper")->label()) {
    FullInformationGame seen(game);
    return Conclude(seen, iterate, Search(seen, exact, recorder, &iterate), recorder);
  }
  PluginGame local(game, settings.estimator, settings.controller);
  if (has_sensors && !start.has_filters) {
    FullInformationGame seen(game);
    Iterate prepared = iterate;
    // The game with sensors may have an equilibrium where this one has none, and a sensor may be
    // undefined on this one's path.
    const bool helps = Search(seen, rough, recorder, &prepared).converged() || !recorder.running();
    if (helps && !local.Expand(prepared.path, {})) iterate = std::move(prepared);
  }
  if (settings.belief_space && start.in_belief_space) RecoverTilt(local, &iterate);
  if (settings.belief_space && iterate.tilt.empty()) {
    rough.last_iteration = exact.last_iteration;
    Outcome plain = Search(local, rough, recorder, &iterate);
    if (plain.converged() && recorder.iterations() >= exact.last_iteration) {
      plain = {Status::kNotConverged, "it ran out of iterations before belief space", true};
    }
    if (recorder.stopped()) plain.status = Status::kNotConverged;
    if (!plain.converged()) return Conclude(local, iterate, plain, recorder);
    // Where a swerve to either side is as good, the gradient on the straight path is zero.
    constexpr double kSymmetryBreaking = 1e-3;
    Perturb(local, kSymmetryBreaking, 0, &iterate);
    iterate.tilt.assign(game.num_objectives(),
                        Matrix::Zero(game.num_states() + game.num_inputs(), game.horizon()));
  }
  const Outcome outcome = Search(local, exact, recorder, &iterate);
  return Conclude(local, iterate, outcome, recorder);
}

bool IsSamePath(const Game& game, const Plan& a, const Plan& b, double share) {
  FullInformationGame local(game);
  Path path;
  if (Rollout(local.equations(), {a.x, a.u}, {}, 0, &path)) return false;
  local.MeasurePenalties(path);
  const Vector differences = (a.u - b.u).cwiseAbs().rowwise().maxCoeff();
  return (differences.array() <= share * InputScales(local, path).array()).all();
}

Start RandomStart(const Game& game, const Start& centre, std::uint64_t seed) {
  // From near the centre to far from it, by turns.
  constexpr std::array kSizes{0.3, 1.0, 0.1};
  FullInformationGame local(game);
  Start start{centre.iterate};
  if (!local.Expand(start.iterate.path, {})) {
    local.MeasurePenalties(start.iterate.path);
    Perturb(local, kSizes[seed % kSizes.size()], seed, &start.iterate);
  }
  return start;
}

Solution SolveWithFullInformation(const Game& game, double tolerance, int max_iterations,
                                  const IterationCallback& callback) {
  max_iterations = std::min(max_iterations, kDefaultIterations);
  Recorder recorder(max_iterations, callback);
  FullInformationGame local(game);
  Iterate iterate = StartFromInputs(local.equations(), {}).iterate;
  const auto solver = Registry().Create<FixedPointSolver>("anderson");
  const Outcome outcome =
      Search(local, {tolerance, max_iterations, solver.get()}, recorder, &iterate);
  return Conclude(local, iterate, outcome, recorder);
}

}  // namespace lqgame::linearization
