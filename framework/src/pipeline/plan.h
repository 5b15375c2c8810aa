// The cells of an experiment: listing and checking them, and collecting their rows.
#pragma once

#include <set>

#include "pipeline/definition.h"

namespace lqgame::pipeline {

/// One cell. Those that follow it in later stages share its game and read its result.
struct Job {
  std::size_t stage = 0;
  std::size_t point = 0;  ///< Among the stage's games, methods and swept values.
  Labels labels = {};
  std::string record = {};  ///< Encoded. Until the cell has run, it holds only the columns.
  bool reused = false;
  std::vector<Job> followers = {};
};

struct Plan {
  std::vector<Job> jobs;  ///< The cells of the stages that start from games.
  /// By stage, its methods with every option in force.
  std::vector<std::set<std::string>> methods;
};

/// Builds the game and the plugins of every cell, in parallel. Throws InputError if one is at
/// fault.
Plan MakePlan(const Definition& definition, const Registry& registry);

// The parts of a cell. Only a stage that starts from games has the first two.
Game GameAt(const StageDefinition& stage, std::size_t point);
PluginChoice MethodAt(const StageDefinition& stage, std::size_t point, const Registry& registry);
PluginChoice StageAt(const StageDefinition& stage, std::size_t point, const Registry& registry);

/// Visits a cell and then all that follow it.
template <typename AnyJob, typename Visitor>
void Visit(AnyJob& job, const Visitor& visit) {
  visit(job);
  for (AnyJob& follower : job.followers) Visit(follower, visit);
}

/// The cells of one stage, in the order of their rows.
std::vector<const Job*> JobsOf(const Plan& plan, std::size_t stage);

}  // namespace lqgame::pipeline
