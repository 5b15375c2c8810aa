// A whole solve of a nonlinear game from one start.
#pragma once

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "lqgame/recorder.h"
#include "methods/linearization/starts.h"

namespace lqgame::linearization {

/// Hard games take a few hundred, and more seldom help.
inline constexpr int kDefaultIterations = 1000;

struct Settings {
  std::shared_ptr<Estimator> estimator;
  std::shared_ptr<Controller> controller;
  std::shared_ptr<FixedPointSolver> solver;
  double tolerance = 0;
  int max_iterations = 0;  ///< From one start.
  bool belief_space = false;
};

/// Comes near the equilibrium of full information, which is cheap to find, and goes on from there
/// with the sensors, and then in belief space. The summary has all of the recorder's history.
Solution SolveFrom(const Game& game, const Settings& settings, Start start, Recorder& recorder);

/// Whether every input differs by at most this share of its own scale.
bool IsSamePath(const Game& game, const Plan& a, const Plan& b, double share);

/// A start of smooth random inputs around another.
Start RandomStart(const Game& game, const Start& centre, std::uint64_t seed);

/// The feedback equilibrium if every player saw the state, from zero inputs.
Solution SolveWithFullInformation(const Game& game, double tolerance, int max_iterations,
                                  const IterationCallback& callback);

}  // namespace lqgame::linearization
