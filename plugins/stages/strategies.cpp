#include "stages/strategies.h"

#include <fmt/format.h>

#include "lqgame/io.h"

namespace lqgame::stages {
namespace {

Vector ParseVector(const std::string& text, const std::string& option) {
  try {
    const Matrix M = ParseMatrix(text);
    if (M.rows() != 1 && M.cols() != 1) throw InputError("expected a list of numbers");
    return Eigen::Map<const Vector>(M.data(), M.size());
  } catch (const InputError& error) {
    throw InputError(option, error.what());
  }
}

void CheckState(const Vector& state, const Game& game, const std::string& option) {
  if (state.size() == game.num_states()) return;
  throw InputError(option, fmt::format("expected {} numbers, one for each state, but found {}",
                                       game.num_states(), state.size()));
}

}  // namespace

const Profile& Strategies(const Cell& cell) {
  const Result& result = *cell.result;
  if (result.strategies.empty()) throw SolveError(result.summary.status, result.summary.message);
  return result.strategies;
}

std::vector<double> ExactCosts(const Cell& cell) {
  const Profile& profile = Strategies(cell);
  return cell.designed_for == nullptr ? cell.result->costs : Evaluate(cell.game, profile).costs;
}

Trajectory Play(const Cell& cell, TrajectoryOptions options) {
  // Simulate measures an estimate from its game's x0, and a strategy from that of its design.
  for (auto& estimate : options.estimates) {
    if (cell.designed_for != nullptr) estimate.second += cell.game.x0() - cell.designed_for->x0();
  }
  return Simulate(cell.game, Strategies(cell), options);
}

int PlayerIndex(const Game& game, const std::string& name, const std::string& option) {
  std::string names;
  for (int i = 0; i < game.num_players(); ++i) {
    if (game.player(i).name == name) return i;
    names += (i == 0 ? "" : ", ") + game.player(i).name;
  }
  throw InputError(option, fmt::format("there is no player '{}'; the players are {}", name, names));
}

std::vector<OptionSpec> TrajectoryOptionSpecs(const std::vector<OptionSpec>& more) {
  std::vector<OptionSpec> specs = {
      IntegerOption("steps", 0, 0, 1'000'000, "The length; 0 for the horizon, or else 200."),
      IntegerOption("seed", -1, -1, 2'000'000'000, "Of the noise; -1 for the mean trajectory."),
      TextOption("state", "", "The first state. By default it comes from the game's x0 and X0."),
      TextOption("estimates", "", "By player, its estimate of the first state. By default x0.")};
  specs.insert(specs.end(), more.begin(), more.end());
  return specs;
}

TrajectoryOptions ReadTrajectoryOptions(const Options& options) {
  TrajectoryOptions read;
  if (options.Integer("steps") > 0) read.steps = options.Integer("steps");
  if (options.Integer("seed") >= 0) read.seed = options.Integer("seed");
  if (!options.Text("state").empty()) read.state = ParseVector(options.Text("state"), "state");
  for (const auto& [player, estimate] : SplitOption(options.Text("estimates"))) {
    read.estimates[player] = ParseVector(estimate, "estimates");
  }
  return read;
}

void CheckTrajectoryOptions(const TrajectoryOptions& options, const Game& game) {
  if (game.finite() && options.steps.value_or(0) > game.horizon()) {
    throw InputError("steps", fmt::format("the game ends after {} steps", game.horizon()));
  }
  if (options.state) CheckState(*options.state, game, "state");
  for (const auto& [player, estimate] : options.estimates) {
    PlayerIndex(game, player, "estimates");
    CheckState(estimate, game, "estimates");
  }
}

}  // namespace lqgame::stages
