// A matrix or vector of a file, in any of its forms, and how it takes the shape that is wanted.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/document.h"
#include "io/known_formulas.h"
#include "io/matrix_formats.h"
#include "lqgame/matrix.h"

namespace lqgame::io {

/// Reads each file that a game names once, however often the game is built. Thread-safe.
class MatrixFiles {
 public:
  /// `reference` is {file: …}. The answer lives as long as this object.
  const TableReading& Read(const Node& reference);

  /// Those that have been read, and those that are named anywhere in this tree.
  std::set<std::filesystem::path> Paths(const Node& tree);

  /// The builds share these in the same way.
  KnownFormulas& formulas() { return formulas_; }

 private:
  std::mutex mutex_;
  std::map<std::string, TableReading> read_;
  std::set<std::filesystem::path> paths_;
  KnownFormulas formulas_;
};

struct Scope;

struct Shape {
  Index rows = 0;
  Index columns = 0;
};

/// Whether a map is {diag: …}, {file: …} or {steps: …}.
bool IsMatrixForm(const Node& map);

/// Every error is an InputError at the node.
class Term {
 public:
  /// Without a scope, as in a result, entries may be infinite or NaN, and there are no files or
  /// formulas. A formula in t is taken at each step, or for a final term at the horizon.
  Term(const Node& node, Scope* scope);

  const Node& node() const { return node_; }
  bool varies() const { return varies_; }
  std::size_t num_steps() const { return steps_.size(); }
  bool empty() const { return steps_.empty() || steps_[0].values.empty(); }

  /// The first step that is more than a number, or else the first.
  const Array& sample() const;
  /// The sample, if a first row or column that may be labels is left out.
  const std::optional<Array>& unlabelled() const { return unlabelled_; }
  bool is_zero() const;

  void CheckFinite() const;

  /// A number is that multiple of I, 0 fits any shape, and a flat list is a row or a column.
  Schedule<Matrix> AsMatrices(Shape shape) const;
  /// The horizon serves only to advise on a table that has a row for each step.
  Schedule<Vector> AsVectors(Index size, std::optional<int> horizon = {}) const;
  /// Each step in the shape that it has. A flat list is a column.
  Schedule<Matrix> AsWritten() const;

 private:
  void ReadSteps(const Node& steps, Scope* scope);
  void EvaluateSteps(Scope& scope, double work_per_step);
  void CheckMemory(const Node& node, std::size_t steps) const;
  void SplitSteps(const Array& array);
  Matrix Fit(const Array& array, Shape shape, std::size_t step) const;

  Node node_;
  std::vector<Array> steps_;
  std::optional<Array> unlabelled_;
  bool varies_ = false;
};

}  // namespace lqgame::io
