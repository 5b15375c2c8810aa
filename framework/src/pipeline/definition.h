// An experiment file, read and checked as far as that is possible without building its cells.
#pragma once

#include <functional>
#include <optional>

#include "lqgame/experiment.h"
#include "pipeline/games.h"
#include "pipeline/methods.h"

namespace lqgame::pipeline {

/// One entry of `where`: the column must hold one of these values.
struct Condition {
  bool Accepts(const Value& value) const;

  /// Fails, listing the values that there are, if one that it asks for is not among them.
  void CheckAgainst(const std::vector<const Value*>& present) const;

  std::string column;
  io::Node node;
  std::vector<std::string> values;
};

struct StageDefinition {
  /// Runs `work`, and gives an InputError from it the place in the file of the option it blames.
  void Blame(const std::function<void()>& work, const Labels& cell = {}) const;

  std::string name;
  io::Node node;
  Sweep sweep;
  PluginChoice choice = {};
  bool has_cells = false;
  bool needs_rivals = false;
  std::vector<std::size_t> inputs = {};  ///< Indices of stages.
  std::vector<Condition> conditions = {};
  std::string title = {}, caption = {};
  std::vector<std::string> notes = {};

  // Only a stage that starts from games has these.
  std::optional<GameList> games = {};
  MethodList methods = {};
};

struct Definition {
  std::filesystem::path file;
  std::string title, description;
  std::string text;                     ///< Of the whole file.
  std::vector<StageDefinition> stages;  ///< In the order of the file.
  std::vector<std::size_t> order;       ///< Each stage comes after its inputs.
  bool quick = false;
  std::vector<std::string> warnings = {};
};

Definition ReadDefinition(const std::filesystem::path& file, const ExperimentOptions& options,
                          const Registry& registry);

}  // namespace lqgame::pipeline
