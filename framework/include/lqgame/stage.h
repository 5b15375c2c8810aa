// A stage is one node of an experiment. Every stage yields a table, in one of two ways: a CellStage
// works on one game at a time, and a TableStage on the whole table of earlier stages. Stages only
// compute. The framework runs them in parallel, stores their results and writes every file.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lqgame/plugin.h"

namespace lqgame {

// In lqgame/result.h, which only a CellStage needs.
class Game;
struct Result;

/// Nothing, a number or text.
using Value = std::variant<std::monostate, double, std::string>;

/// Text as it is, a number in the fewest digits that read back exactly, and nothing as "".
std::string ToString(const Value& value);

struct Table {
  /// A name that ends in '*', such as "details.*", belongs to an empty column. It stands for those
  /// with that beginning, which only the work itself can reveal.
  std::vector<std::string> columns;
  std::vector<std::vector<Value>> rows;

  /// The index of a column. Throws InputError, which blames the stage's `option`, if there is none.
  std::size_t Column(std::string_view name, const std::string& option) const;
};

/// Reads a text option that holds a YAML mapping or list, in order. An item of a list is a key with
/// an empty value, and so is a lone word. What is nested deeper stays text, to be split in turn.
std::vector<std::pair<std::string, std::string>> SplitOption(std::string_view text);

/// Derive from CellStage or TableStage. Both report a bad option by InputError(option, message).
class Stage : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kStage;

 private:
  friend class CellStage;
  friend class TableStage;
  Stage() = default;
};

/// What one method found for a game.
struct Rival {
  std::string method;              ///< Its label, followed by any of its options that are swept.
  const Result* result = nullptr;  ///< Null if it gave none.
};

/// One combination of a game, a method and the swept values.
struct Cell {
  const Game& game;
  const PluginChoice& method;  ///< As the file gives it. It has no name if the file names none.
  const Registry& registry;
  /// What the stage named in `from` found for this cell. Null without one, and in Columns.
  const Result* result = nullptr;
  /// The game that `result` was found for, if `set` or `sweep` has since changed it into `game`.
  const Game* designed_for = nullptr;
  /// In Run, for a stage that NeedsRivals: every method that solved this game, this one included.
  std::vector<Rival> rivals = {};
};

/// A file that the framework writes for a cell, as <stage>/<the cell's labels><ending>.
struct CellFile {
  std::string column;  ///< Of the cell's table. It receives that path.
  std::string ending;  ///< Such as ".json": letters, digits, '.', '-' and '_'.
  std::string contents;
};

struct CellOutput {
  Table table;
  /// For later stages. Its summary gives the cell's status.
  std::shared_ptr<const Result> result = {};
  std::vector<CellFile> files = {};
};

class CellStage : public Stage {
 public:
  ~CellStage() override;

  /// Whether Run reads `cell.result`, so that the stage must follow one that gives results.
  virtual bool NeedsResult() const { return true; }

  /// Whether Run reads `cell.rivals`. Such a stage must directly follow those that solve.
  virtual bool NeedsRivals() const { return false; }

  /// The columns that Run will give. It is called for every cell before any work starts, and throws
  /// InputError if the options do not fit the game.
  virtual std::vector<std::string> Columns(const Cell& cell) const = 0;

  /// The cell's rows, to which the framework adds its labels, "status" and "message". They are
  /// stored, so they may depend only on the cell and the options. An exception fails this one cell.
  virtual CellOutput Run(const Cell& cell) = 0;
};

/// How one column appears in a printed table.
struct ShownColumn {
  std::string name;
  std::string heading = {};  ///< The name if empty.
  std::string format = {};   ///< ".3e", ".2f", ".4g" or ".1%", with any precision. ".7g" if empty.
};

struct Figure {
  std::string name;    ///< Tells apart the figures of one stage. It may be empty.
  std::string script;  ///< gnuplot commands. The variable `data` names the data file.
  std::string data;
  double width = 5, height = 3.4;  ///< In inches.
};

struct TableOutput {
  Table table;
  /// If there are any, these columns of `table` are printed, and written in every format.
  std::vector<ShownColumn> shown = {};
  std::vector<Figure> figures = {};
  std::vector<std::string> notes = {};     ///< Shown under the table or the figures.
  std::vector<std::string> failures = {};  ///< Checks that did not hold. They fail the run.
};

class TableStage : public Stage {
 public:
  ~TableStage() override;

  /// It is called twice. To check the file before any work starts, the first call has one row for
  /// each cell, with only the labels filled in, and its output is not written.
  virtual TableOutput Run(const Table& input) = 0;
};

}  // namespace lqgame
