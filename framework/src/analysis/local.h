// What the entry points of this layer do with a nonlinear game. They are in local/, and build on
// the linear analysis. Each takes the game as played, and checked arguments.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "analysis/certificate.h"
#include "lqgame/diagnosis.h"
#include "lqgame/simulation.h"

namespace lqgame {

/// For what has no local form. Throws InputError if the game is nonlinear.
void RequireLinear(const Game& game);

/// A loop whose path leaves the domain of a formula is not stable, and its certificate says why.
Assessment AssessLocally(const Game& played, const Profile& profile, bool certify);

/// Whether the formulas are defined, and the inputs penalised, along the path of zero inputs.
GameDiagnosis DiagnoseNonlinearGame(const Game& game);

/// This and the sampler throw SolveError if a run leaves the domain of a formula.
Trajectory SimulateTrueLoop(const Game& played, const Profile& profile,
                            const TrajectoryOptions& options, int steps);

/// Each call plays one more run, and sets its costs by objective. The profile must outlive it.
using Sampler = std::function<void(std::vector<double>* costs)>;
Sampler TrueLoopSampler(const Game& played, const Profile& profile, std::uint64_t seed);

/// One sentence for each objective whose predicted cost the sample contradicts.
std::vector<std::string> Disagreements(const Game& played, const Profile& profile,
                                       const SampledCost& sampled);

}  // namespace lqgame
