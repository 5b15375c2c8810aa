// What can be said of a game, or of strategies in it.
#include "calls.h"
#include "lqgame/diagnosis.h"
#include "lqgame/memory.h"
#include "records.h"

namespace lqgame::python {
namespace {

Profile ReadProfile(nb::handle strategies) { return Read<Profile>(strategies, "strategies"); }

/// Binds a function of a game, a profile and perhaps a player.
template <auto function, typename... Rest>
nb::object Analysis(const Game& game, nb::handle strategies, Rest... rest) {
  const Profile profile = ReadProfile(strategies);
  return ToPython(Call([&] { return function(game, profile, rest...); }));
}

nb::object Respond(const Game& game, nb::handle strategies, int player) {
  const Profile profile = ReadProfile(strategies);
  const Response response = Call([&] { return BestResponse(game, profile, player); });
  return Bridge("Response")(response.bounded, ToPython(response.reason), response.cost,
                            response.bounded ? ToPython(response.strategy) : nb::none());
}

nb::object Play(const Game& game, nb::handle strategies, std::optional<int> steps,
                std::optional<std::uint64_t> seed, nb::handle state, nb::handle estimates) {
  const Profile profile = ReadProfile(strategies);
  TrajectoryOptions options{.steps = steps, .seed = seed};
  Assign(state, "state", &options.state);
  Assign(estimates, "estimates", &options.estimates);
  const Trajectory path = Call([&] { return Simulate(game, profile, options); });
  nb::list beliefs;
  for (const Matrix& estimate : path.estimates) beliefs.append(ToPython(estimate, Form::kByStep));
  const auto by_step = [](const Matrix& M) { return ToPython(Matrix(M.transpose())); };
  return Bridge("Trajectory")(by_step(path.states), by_step(path.inputs),
                              by_step(path.disturbances), beliefs);
}

nb::object Sample(const Game& game, nb::handle strategies, std::int64_t runs,
                  std::optional<int> steps, std::uint64_t seed) {
  return Analysis<MonteCarlo>(game, strategies, MonteCarloOptions{runs, steps, seed});
}

nb::object Mix(const Game& game, nb::handle strategies, int player, nb::handle other,
               double share) {
  return Analysis<MixStrategies>(game, strategies, player, Read<Strategy>(other, "other"), share,
                                 Matrix());
}

nb::object Truncate(const Game& game, nb::handle strategies, int player,
                    std::optional<int> max_memory, double tolerance) {
  TruncationOptions options{.tolerance = tolerance};
  if (max_memory) options.max_memory = *max_memory;
  return Analysis<TruncateMemory>(game, strategies, player, options);
}

nb::object Diagnose(const Game& game) {
  const GameDiagnosis diagnosis = Call([&] { return DiagnoseGame(game); });
  nb::list findings;
  for (const Finding& finding : diagnosis.findings) {
    std::optional<bool> holds;
    if (finding.verdict != Finding::Verdict::kNotApplicable)
      holds = finding.verdict == Finding::Verdict::kHolds;
    findings.append(
        Bridge("Finding")(finding.property, finding.player, holds, finding.explanation));
  }
  return Bridge("Diagnosis")(findings, diagnosis.penalty_factor, diagnosis.critical_penalty);
}

/// The package has checked the sizes of these two equations, and that they are finite.
nb::object Riccati(nb::handle matrices) {
  const auto M = Read<std::vector<Matrix>>(matrices, "");
  const RiccatiSolution solution =
      Call([&] { return SolveRiccati(M.at(0), M.at(1), M.at(2), M.at(3), M.at(4)); });
  if (!solution) throw SolveError(Status::kDiverged, solution.failure);
  return ToPython(solution);
}

nb::object Lyapunov(nb::handle matrices) {
  const auto M = Read<std::vector<Matrix>>(matrices, "");
  return ToPython(Call([&] { return SolveLyapunov(M.at(0), M.at(1)); }));
}

}  // namespace

void BindAnalyses(nb::module_& module) {
  module.def("evaluate", Analysis<Evaluate>);
  module.def("certify", Analysis<Certify>);
  module.def("best_response", Respond);
  module.def("hankel_singular_values", Analysis<HankelSingularValues, int>);
  module.def("cost_gradient", Analysis<CostGradient, int, std::optional<int>>);
  module.def("mix_strategies", Mix);
  module.def("truncate_memory", Truncate);
  module.def("idle_strategies", [](const Game& game) { return ToPython(IdleProfile(game)); });
  module.def("simulate", Play, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
             nb::arg().none(), nb::arg());
  module.def("monte_carlo", Sample);
  module.def("diagnose", Diagnose);
  module.def("solve_riccati", Riccati);
  module.def("solve_lyapunov", Lyapunov);
}

}  // namespace lqgame::python
