// Text is first read as plain numbers, which is quick and takes in what other programs print. Only
// what that refuses is a formula.
#include "io/array_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "io/term.h"

namespace lqgame::io {
namespace {

using formula::Formula;
using formula::FormulaError;

// Runs an operation on arrays, and puts the node's place on its error.
template <typename Operation>
auto Blaming(const Node& node, Operation operation) {
  try {
    return operation();
  } catch (const TextError& error) {
    const int line = error.line() > 1 ? node.value()->line + error.line() - 1 : node.line();
    FailAt(node.source(), line, node.key(), error.what());
  } catch (const InputError& error) {
    node.Fail(error.what());
  }
}

const std::string& Written(const Value& value) {
  return value.lines.empty() ? value.text : value.lines;
}

// Whether the text was meant as plain numbers, so that their reader has the better word on a fault.
bool LooksLikeData(std::string_view text) {
  const auto has = [&](std::string_view part) { return text.find(part) != text.npos; };
  return text.find_first_not_of("0123456789.eE+-,;[] \t\n") == text.npos || has("array(") ||
         has("Column");
}

std::optional<Array> PlainNumbers(const Value& scalar) {
  const std::optional<double> number = ParseNumber(scalar.text);
  if (number && !IsDigitGroup(scalar.text)) return Array{{}, {*number}};
  for (const std::string* text : {&scalar.text, &scalar.lines}) {
    try {
      if (!text->empty()) return ParseMatrixText(*text);
    } catch (const TextError&) {
      continue;
    }
  }
  return std::nullopt;
}

// A row is flat, as [1 0] is. A number stands for a multiple of I, but G * G' for a row G is more
// likely a slip than meant so, and stays 1 x 1.
Array ToArray(const Matrix& M, bool inner_product) {
  Array array{{static_cast<std::size_t>(M.rows()), static_cast<std::size_t>(M.cols())}, {}};
  if (M.size() == 1 && !inner_product) array.shape.clear();
  if (M.rows() == 1 && M.cols() > 1) array.shape.erase(array.shape.begin());
  array.values.reserve(static_cast<std::size_t>(M.size()));
  for (Index i = 0; i < M.rows(); ++i) {
    for (Index j = 0; j < M.cols(); ++j) array.values.push_back(M(i, j));
  }
  return array;
}

Array ValueOf(const Formula& formula, const Node& node, Scope& scope) {
  if (formula.Uses("t")) {
    scope.used_step = true;
    if (!scope.step && !scope.horizon && !node.key().starts_with("parameters.")) {
      node.Fail("'t' is the step, and a term that varies with it needs a finite 'horizon'");
    }
  }
  scope.trace.inner_product = false;
  const Matrix value = formula.Evaluate(scope.parameters, scope.step, &scope.trace);
  if (scope.trace.work > kMaxGameWork) {
    node.Fail(fmt::format("the formulas are past the limit of {:g} operations", kMaxGameWork));
  }
  return ToArray(value, scope.trace.inner_product);
}

// Evaluates the first of these readings of a node that has a value, and keeps it for later steps.
Array Evaluate(const Node& node, const std::vector<std::string>& readings, Scope& scope) {
  if (const auto found = scope.parsed.find(node.value()); found != scope.parsed.end()) {
    try {
      return ValueOf(found->second, node, scope);
    } catch (const FormulaError& error) {
      FailFormula(node, found->second.text(), error, scope.used_step ? scope.step : std::nullopt);
    }
  }
  std::optional<FormulaError> fault;
  for (const std::string& text : readings) {
    try {
      const Formula formula(text);
      Array array = ValueOf(formula, node, scope);
      scope.parsed.emplace(node.value(), formula);
      return array;
    } catch (const FormulaError& error) {
      if (!fault) fault = error;
    }
  }
  if (node.is_scalar() && LooksLikeData(node.Text())) {
    Blaming(node, [&] { ParseMatrixText(Written(*node.value())); });
  }
  FailFormula(node, readings.front(), fault.value(), scope.used_step ? scope.step : std::nullopt);
}

// Spares a text that an earlier build has met both readers. A fault is left for them to explain.
std::optional<Array> EvaluateIfKnown(const Node& node, Scope& scope) {
  const std::optional<Formula> formula = scope.files.formulas().Find(node.Text());
  if (!formula) return std::nullopt;
  try {
    Array array = ValueOf(*formula, node, scope);
    scope.parsed.emplace(node.value(), *formula);
    return array;
  } catch (const FormulaError&) {
    return std::nullopt;
  }
}

// A line end inside brackets starts a row, unless a program has merely wrapped a long line there.
Array ReadText(const Node& node, Scope* scope, bool in_list) {
  const Value& value = *node.value();
  if (scope != nullptr && scope->parsed.contains(node.value())) {
    return Evaluate(node, {}, *scope);
  }
  const bool one_reading = value.lines.empty() && !in_list;
  if (scope != nullptr && one_reading) {
    if (std::optional<Array> array = EvaluateIfKnown(node, *scope)) return std::move(*array);
  }
  if (std::optional<Array> numbers = PlainNumbers(value)) return std::move(*numbers);
  if (scope == nullptr) return Blaming(node, [&] { return ParseMatrixText(value.text); });
  std::vector<std::string> readings = {Written(value)};
  if (!value.lines.empty()) readings.push_back(value.text);
  if (in_list) readings.push_back("[" + value.text + "]");
  Array array = Evaluate(node, readings, *scope);
  if (one_reading) scope->files.formulas().Add(scope->parsed.at(node.value()));
  return array;
}

// YAML takes [1, dt; 0, 1] for a list of three, and [atan2(y, x)] for one of two.
bool IsSplitFormula(const std::vector<Member>& items) {
  const auto is_part = [&](const Member& item) {
    const std::string& text = item.value->text;
    const auto splits = [&](char c) {
      return c == ';' || c == '(' || c == ')' || (c == ' ' && items.size() == 1);
    };
    if (std::ranges::none_of(text, splits)) return false;
    return items.size() == 1 || (text.find(';') != std::string::npos && text[0] != '[') ||
           std::ranges::count(text, '(') != std::ranges::count(text, ')');
  };
  const auto is_scalar = [](const Member& item) {
    return item.value->kind == Value::Kind::kScalar;
  };
  const auto is_plain = [](const Member& item) { return PlainNumbers(*item.value).has_value(); };
  return std::ranges::any_of(items, is_part) && std::ranges::all_of(items, is_scalar) &&
         !std::ranges::all_of(items, is_plain);
}

Array ReadAsFormula(const Node& list, Scope& scope) {
  std::string written, folded;
  for (const Member& item : list.value()->members) {
    const char* separator = written.empty() ? "[" : ", ";
    written += separator + Written(*item.value);
    folded += separator + Node(item.value, list.key()).Text();
  }
  return Evaluate(list, {written + "]", folded + "]"}, scope);
}

// Whether an item is a formula such as A or 2 * B, rather than a row that is written out.
bool IsBlock(const Node& item, const Array& value, const Scope& scope) {
  const auto found = scope.parsed.find(item.value());
  return value.values.size() > 1 && found != scope.parsed.end() && item.is_scalar() &&
         !found->second.text().starts_with('[');
}

Array ReadList(const Node& list, Scope* scope) {
  if (list.value()->packed) return *list.value()->packed;
  const std::vector<Member>& members = list.value()->members;
  if (scope != nullptr && scope->parsed.contains(list.value())) return Evaluate(list, {}, *scope);
  if (scope != nullptr && IsSplitFormula(members)) return ReadAsFormula(list, *scope);
  Array array;
  for (const Member& member : members) {
    const Node node(member.value, list.key(), member.line);
    Array item = node.is_scalar() ? ReadText(node, scope, true) : ReadArray(node, scope);
    // Such items are rows in a list of lines, but could as well be blocks side by side.
    if (node.is_map()) node.Expected("a number or a row");
    if (scope != nullptr && !scope->parsed.empty() && node.is_scalar()) {
      if (IsBlock(node, item, *scope)) return ReadAsFormula(list, *scope);
      if (item.values.size() == 1 && scope->parsed.contains(node.value())) item.shape.clear();
    }
    Blaming(node, [&] { Append(array, item); });
  }
  if (array.shape.empty()) array.shape = {0};
  return array;
}

Array ReadForm(const Node& map, Scope* scope) {
  if (scope != nullptr && map.Find("file")) return scope->files.Read(map).array;
  map.CheckKeys({"diag", "file", "steps"});
  if (map.value()->members.size() != 1 || !map.Find("diag")) {
    map.Fail("expected a matrix, or just one of diag, file and steps");
  }
  Array entries = ReadArray(map.At("diag"), scope);
  if (entries.rank() == 0) return entries;
  return Blaming(map, [&] { return Diagonal(entries); });
}

}  // namespace

Array ReadArray(const Node& node, Scope* scope) {
  if (node.is_list()) return ReadList(node, scope);
  if (node.is_map()) return ReadForm(node, scope);
  if (node.is_scalar()) return ReadText(node, scope, false);
  if (scope != nullptr) node.Expected("a number or a matrix");
  return {{}, {std::numeric_limits<double>::quiet_NaN()}};
}

Array ParseMatrixOrFormula(std::string_view text) {
  try {
    return ParseMatrixText(text);
  } catch (const TextError&) {
    try {
      return ToArray(EvaluateFormula(text), false);
    } catch (const FormulaError&) {
      if (!LooksLikeData(text)) throw;
    }
    throw;
  }
}

void FailFormula(const Node& node, std::string_view text, const FormulaError& error,
                 std::optional<int> step) {
  for (int line = 1; line < error.line(); ++line) text.remove_prefix(text.find('\n') + 1);
  text = text.substr(0, text.find('\n'));
  const std::string_view rest =
      text.substr(std::min(text.size(), static_cast<std::size_t>(error.column() - 1)));
  const std::string whole = Excerpt(text);
  const std::string place =
      whole.ends_with("...'") && !rest.empty() ? "the formula, at " + Excerpt(rest) : whole;
  const int line = error.line() > 1 ? node.value()->line + error.line() - 1 : node.line();
  FailAt(node.source(), line, node.key(),
         fmt::format("{}column {} of {}: {}", step ? fmt::format("step {}: ", *step) : "",
                     error.column(), place, error.message()));
}

}  // namespace lqgame::io
