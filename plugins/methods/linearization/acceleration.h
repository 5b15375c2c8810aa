// Near an equilibrium a step is a smooth map, whose fixed point any solver plugin can find.
#pragma once

#include "lqgame/fixed_point.h"
#include "lqgame/recorder.h"
#include "methods/linearization/iterate.h"

namespace lqgame::linearization {

/// Runs the solver for as long as it makes progress, and keeps its answer if that is better than
/// `residual`. The local game must be expanded again afterwards. Throws SolveError only if a plugin
/// is at fault.
void Accelerate(LocalGame& local, FixedPointSolver& solver, double residual, double tolerance,
                Recorder& recorder, Iterate* iterate);

}  // namespace lqgame::linearization
