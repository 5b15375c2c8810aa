// The search for a path that is an equilibrium of its own local game.
#pragma once

#include <string>

#include "lqgame/fixed_point.h"
#include "lqgame/recorder.h"
#include "methods/linearization/iterate.h"

namespace lqgame::linearization {

struct SearchOptions {
  /// On the step, relative to the size of each input, and on the change of the gains.
  double tolerance = 0;
  /// It gives up once the recorder has counted so many.
  int last_iteration = 0;
  /// Takes over from steps that converge slowly.
  FixedPointSolver* solver = nullptr;
};

struct Outcome {
  Status status = Status::kNotConverged;
  std::string message;
  /// Whether the local game holds whole passes about the iterate, from which strategies follow.
  bool has_strategies = false;

  bool converged() const { return status == Status::kConverged; }
};

/// Moves the iterate. It converges only without regularisation. Throws InputError if a formula is
/// undefined at the start, and SolveError if a plugin is at fault.
Outcome Search(LocalGame& local, const SearchOptions& options, Recorder& recorder,
               Iterate* iterate);

}  // namespace lqgame::linearization
