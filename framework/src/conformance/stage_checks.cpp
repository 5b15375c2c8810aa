#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "conformance/check.h"
#include "lqgame/stage.h"

namespace lqgame::conformance {
namespace {

void ExpectWellFormed(const Table& table) {
  const std::set<std::string> names(table.columns.begin(), table.columns.end());
  Expect(names.size() == table.columns.size(), "two columns have the same name");
  for (const std::vector<Value>& row : table.rows) {
    Expect(row.size() == table.columns.size(),
           fmt::format("a row has {} values for {} columns", row.size(), table.columns.size()));
  }
}

/// As text, in which NaN equals itself. Times are left out.
std::string Contents(const Table& table) {
  std::string text;
  for (const std::string& column : table.columns) text += column + '\n';
  for (const std::vector<Value>& row : table.rows) {
    for (std::size_t j = 0; j < row.size() && j < table.columns.size(); ++j) {
      if (table.columns[j] != "seconds") text += ToString(row[j]) + '\n';
    }
  }
  return text;
}

bool Covers(const std::vector<std::string>& announced, const std::string& column) {
  return std::any_of(announced.begin(), announced.end(), [&column](std::string_view name) {
    return name == column ||
           (name.ends_with('*') && column.starts_with(name.substr(0, name.size() - 1)));
  });
}

void RunsOnCell(const Subject& subject, const Game& game) {
  const auto stage = subject.Create<CellStage>();
  const PluginChoice method;
  Cell cell{game, method, subject.registry};
  const std::vector<std::string> announced = stage->Columns(cell);
  const Result result = Solve(game, {}, subject.registry);
  if (stage->NeedsResult()) cell.result = &result;

  const Table table = stage->Run(cell).table;
  ExpectWellFormed(table);
  for (const std::string& column : table.columns) {
    Expect(Covers(announced, column), fmt::format("Columns does not announce '{}'", column));
  }
  Expect(Contents(stage->Run(cell).table) == Contents(table),
         "a second run on the same cell gave another table");
}

/// Rows such as a stage that solves gives: one good, one unbounded and one that failed.
Table SampleTable() {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  return {{"game", "method", "status", "message", "cost", "lower", "upper", "gap", "iterations",
           "seconds"},
          {{"first", "one", "converged", "done", 2.0, 1.5, 2.5, 0.4, 12.0, 0.001},
           {"first", "two", "converged", "done", 3.0, 2.0, kUnbounded, kUnbounded, 40.0, 0.002},
           {"second", "one", "diverged", "it blew up", {}, {}, {}, {}, 3.0, 0.001}}};
}

Table LabelsOnly() {
  Table table = SampleTable();
  for (std::vector<Value>& row : table.rows) std::fill(row.begin() + 2, row.end(), Value());
  return table;
}

void RunsOnTable(const Subject& subject, const Table& input) {
  const auto stage = subject.Create<TableStage>();
  const TableOutput output = stage->Run(input);
  ExpectWellFormed(output.table);
  for (const ShownColumn& shown : output.shown) {
    Expect(Covers(output.table.columns, shown.name),
           fmt::format("it shows '{}', which is not a column of its table", shown.name));
  }
  Expect(Contents(stage->Run(input).table) == Contents(output.table),
         "a second run on the same input gave another table");
}

}  // namespace

std::vector<Check> StageChecks(const Subject& subject) {
  if (std::dynamic_pointer_cast<TableStage>(subject.Create<Stage>())) {
    return {
        {"gives the same well-formed table twice", [&] { RunsOnTable(subject, SampleTable()); }},
        {"takes rows that hold only labels", [&] { RunsOnTable(subject, LabelsOnly()); }}};
  }
  std::vector<Check> checks;
  for (const SampleGame& sample : SampleGames()) {
    checks.push_back({"gives the columns it announced, the same twice: " + sample.description,
                      [&] { RunsOnCell(subject, sample.game); }});
  }
  return checks;
}

}  // namespace lqgame::conformance
