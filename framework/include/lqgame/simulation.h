// Playing strategies out, from the game's own equations: a second route to every exact cost.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

struct TrajectoryOptions {
  /// The default is the horizon, or 200 on an infinite one.
  std::optional<int> steps;
  /// Without a seed there is no noise, which gives the mean trajectory.
  std::optional<std::uint64_t> seed;
  /// The first state. The default is x0, or with a seed a draw from N(x0, X0).
  std::optional<Vector> state;
  /// Each player's own estimate of the first state, by name. The default is x0.
  std::map<std::string, Vector> estimates;
};

/// One column for each step.
struct Trajectory {
  Matrix states;                  ///< steps + 1 columns.
  Matrix inputs;                  ///< Stacked over the players.
  Matrix disturbances;            ///< What noise added to each next state.
  std::vector<Matrix> estimates;  ///< By player, like `states`. Empty for one that keeps none.
};

/// Throws InputError if the profile or the options do not fit the game.
Trajectory Simulate(const Game& game, const Profile& profile,
                    const TrajectoryOptions& options = {});

struct MonteCarloOptions {
  std::int64_t runs = 1000;
  /// The length of a run on an infinite horizon. By default it is chosen from the game.
  std::optional<int> steps;
  std::uint64_t seed = 1;
  /// Called now and then with the number of runs done.
  std::function<void(std::int64_t)> progress = {};
};

struct SampledCost {
  std::vector<double> costs;  ///< By objective.
  std::vector<double> standard_errors;
  std::int64_t runs = 0;
  int steps = 0;
  /// For a nonlinear game: where the sample disagrees with the predicted cost.
  std::vector<std::string> warnings = {};
};

/// An unbiased estimate of Evaluate(game, profile).costs, in memory that does not grow with the
/// number of runs. Throws SolveError if the loop is not stable.
SampledCost MonteCarlo(const Game& game, const Profile& profile,
                       const MonteCarloOptions& options = {});

}  // namespace lqgame
