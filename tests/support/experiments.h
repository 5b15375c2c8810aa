// Writing a small experiment, running it, and reading what it gave.
#pragma once

#include <string>
#include <vector>

#include "lqgame/experiment.h"
#include "support/paths.h"

namespace lqgame::test {

/// One state and two players, p and e. It solves in a few dozen iterations.
inline constexpr const char* kScalarGame = R"(name: scalar
A: 0.5
W: 1
players: [{name: p, B: 1, C: 1, V: 1}, {name: e, B: 1, C: 1, V: 2}]
cost: {Q: 1, R: {p: 1, e: -20}}
)";

/// A folder that holds the scalar game as game.yaml, the experiment, and its output.
struct Workspace {
  Workspace() {
    folder.Write("game.yaml", kScalarGame);
    options.output = folder.path() / "out";
    options.named_games = SourceDirectory() / "experiments/games";
  }

  ExperimentOutcome Run(const std::string& experiment) const {
    return RunExperiment(folder.Write("experiment.yaml", experiment), options, registry);
  }

  std::string Output(const std::string& name) const { return ReadFile(options.output / name); }

  TemporaryDirectory folder;
  ExperimentOptions options;
  Registry registry;
};

inline std::vector<Value> Values(const Table& table, const std::string& column) {
  std::vector<Value> values;
  values.reserve(table.rows.size());
  for (const std::vector<Value>& row : table.rows) values.push_back(row[table.Column(column, "")]);
  return values;
}

inline double NumberAt(const Table& table, std::size_t row, const std::string& column) {
  return std::get<double>(table.rows.at(row)[table.Column(column, "")]);
}

/// A column as text, with " | " between its values.
inline std::string Joined(const Table& table, const std::string& column) {
  std::string text;
  for (const Value& value : Values(table, column)) text += " | " + ToString(value);
  return text.empty() ? text : text.substr(3);
}

}  // namespace lqgame::test
