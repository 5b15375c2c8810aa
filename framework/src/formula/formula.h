// Formulas in MATLAB's notation, over numbers and matrices. A formula is parsed once, and then
// either evaluated or lowered to the expression graph. It can compute, and do nothing else.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/graph.h"
#include "lqgame/error.h"
#include "lqgame/formula.h"

namespace lqgame::formula {

inline constexpr std::size_t kMaxLength = 1'000'000;
/// Of brackets and calls.
inline constexpr int kMaxDepth = 64;
/// A matrix may be longer than this one way, as a table over time is, but not both.
inline constexpr Index kMaxSide = 2048;
/// In the multiplications of a dense product, or what takes as long. It admits one product of the
/// largest matrices, which takes about a second.
inline constexpr double kMaxWork = 2e10;

/// What evaluations have done. Each adds to it.
struct Trace {
  double work = 0;
  bool inner_product = false;  ///< Whether a row was multiplied by a column.
};

/// what() is "column 7: message", or "line 2, column 7: message" past the formula's first line.
class FormulaError : public InputError {
 public:
  FormulaError(std::string_view text, std::size_t offset, const std::string& message);

  /// Within the formula, from 1. Columns count characters.
  int line() const { return line_; }
  int column() const { return column_; }
  const std::string& message() const { return message_; }

 private:
  int line_, column_;
  std::string message_;
};

/// The names that stand for nodes of a graph, such as states, inputs and `t`.
using Symbols = std::map<std::string, NodeId, std::less<>>;

struct NodeMatrix {
  Index rows = 0;
  Index cols = 0;
  std::vector<NodeId> nodes;  ///< Column by column.
};

enum class Dialect {
  kMatlab,
  kColumns,  ///< That of ColumnFormula.
};

struct Syntax;

/// Immutable, cheap to copy, and safe to share between threads. Every fault is a FormulaError.
class Formula {
 public:
  explicit Formula(std::string_view text, Dialect dialect = Dialect::kMatlab);

  const std::string& text() const;
  /// Whether the formula names this parameter or symbol.
  bool Uses(std::string_view name) const;

  /// `t` is the step, if there is one. Fails at the first operation whose value is not finite.
  Matrix Evaluate(const Parameters& parameters, std::optional<int> step = {},
                  Trace* trace = nullptr) const;

  /// Adds the formula to the graph. A symbol hides a parameter of its name. Parts without symbols
  /// are evaluated; sizes, indices and the arguments of inv and expm must be such parts.
  NodeMatrix Lower(const Parameters& parameters, const Symbols& symbols, Graph& graph) const;
  /// The same, for a formula that must give one number.
  NodeId LowerScalar(const Parameters& parameters, const Symbols& symbols, Graph& graph) const;

 private:
  std::shared_ptr<const Syntax> syntax_;
};

/// Why `name` cannot name a parameter, a state or an input, or nothing if it can. It must be a
/// letter or '_' followed by those and digits, and not be `t`, `pi`, `inf` or `nan`.
std::string NameRefusal(std::string_view name);

}  // namespace lqgame::formula
