// What the stages that play strategies out have in common.
#pragma once

#include "lqgame/simulation.h"
#include "lqgame/stage.h"

namespace lqgame::stages {

/// The strategies of the cell's solve. Throws SolveError, with its reason, if it found none.
const Profile& Strategies(const Cell& cell);

/// Their expected costs in the cell's game, by objective.
std::vector<double> ExactCosts(const Cell& cell);

/// Their trajectory in the cell's game.
Trajectory Play(const Cell& cell, TrajectoryOptions options);

/// Throws InputError, which blames the option, if the game has no such player.
int PlayerIndex(const Game& game, const std::string& name, const std::string& option);

/// The options "steps", "seed", "state" and "estimates", followed by `more`.
std::vector<OptionSpec> TrajectoryOptionSpecs(const std::vector<OptionSpec>& more = {});

TrajectoryOptions ReadTrajectoryOptions(const Options& options);

/// Throws InputError if the options do not fit the game.
void CheckTrajectoryOptions(const TrajectoryOptions& options, const Game& game);

}  // namespace lqgame::stages
