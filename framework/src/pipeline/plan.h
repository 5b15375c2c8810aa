// The cells of an experiment: listing and checking them, and collecting their rows.
#pragma once

#include <set>

#include "pipeline/definition.h"

namespace lqgame::pipeline {

/// One cell. Those that follow it in later stages read its result, and play in its game unless
/// their stage changes it.
struct Job {
  std::size_t stage = 0;
  std::size_t point = 0;  ///< Among the stage's games, methods and swept values.
  Labels labels = {};
  std::string record = {};  ///< Encoded. Until the cell has run, it holds only the columns.
  bool reused = false;
  std::vector<Job> followers = {};
  /// Kept for a follower that needs its rivals, and so runs later: the key in the store, and the
  /// result as JSON.
  std::string key = {}, result = {};
};

struct RunPlan {
  std::vector<Job> jobs;  ///< The cells of the stages that start from games.
  /// By stage, its methods with every option in force.
  std::vector<std::set<std::string>> methods;
  /// By stage, the columns such as K.pursuer(1,3) that later stages ask for.
  std::vector<std::vector<std::string>> entries;
  /// The files that the options of methods and stages name.
  std::set<std::filesystem::path> option_files;
  std::vector<std::string> warnings;
};

/// Builds the game and the plugins of every cell, in parallel. Throws InputError if one is at
/// fault.
RunPlan MakePlan(const Definition& definition, const Registry& registry);

/// A cell's game, and the way to it.
struct CellGame {
  /// Of a cell that starts from games.
  CellGame(const StageDefinition& stage, std::size_t point, const Registry& registry);

  /// The game of a cell that follows this one, or nothing if it is the same.
  std::optional<CellGame> Changed(const StageDefinition& later, std::size_t point) const;

  const GameList* games;
  const Registry* plugins;
  std::size_t index;
  std::vector<Setting> settings;
  Game game;
};

/// Only a stage that starts from games has methods.
const MethodList::Variant& VariantAt(const StageDefinition& stage, std::size_t point);
PluginChoice MethodAt(const StageDefinition& stage, std::size_t point, const Registry& registry);
PluginChoice StageAt(const StageDefinition& stage, std::size_t point, const Registry& registry);

/// The existing files that the text options of a plugin name, such as a saved result to start from.
std::vector<std::filesystem::path> OptionFiles(PluginKind kind, const PluginChoice& choice,
                                               const Registry& registry);

/// Visits a cell and then all that follow it.
template <typename AnyJob, typename Visitor>
void Visit(AnyJob& job, const Visitor& visit) {
  visit(job);
  for (AnyJob& follower : job.followers) Visit(follower, visit);
}

/// The cells of one stage, in the order of their rows.
std::vector<const Job*> JobsOf(const RunPlan& plan, std::size_t stage);

}  // namespace lqgame::pipeline
