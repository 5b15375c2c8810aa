#include "formula/formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "formula/algebra.h"
#include "formula/syntax.h"
#include "lqgame/names.h"

namespace lqgame::formula {
namespace {

// What an instruction costs, in the multiplications of a dense product.
constexpr double kWorkPerInstruction = 500;
// A longer list of names is no help in a message.
constexpr std::size_t kMostNamesListed = 24;

int LineOf(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, offset), '\n'));
}

int ColumnOf(std::string_view text, std::size_t offset) {
  std::string_view before = text.substr(0, offset);
  before.remove_prefix(before.rfind('\n') + 1);
  const auto starts_character = [](char c) { return (c & 0xC0) != 0x80; };
  return 1 + static_cast<int>(std::ranges::count_if(before, starts_character));
}

std::string PlaceOf(std::string_view text, std::size_t offset) {
  const int line = LineOf(text, offset);
  return fmt::format("{}column {}: ", line > 1 ? fmt::format("line {}, ", line) : "",
                     ColumnOf(text, offset));
}

class Evaluator {
 public:
  Evaluator(const Parameters& parameters, const Symbols& symbols, std::optional<int> step,
            Algebra& algebra)
      : parameters_(parameters), symbols_(symbols), step_(step), algebra_(algebra) {}

  Value Run(const Syntax& syntax) {
    std::vector<Value> stack;
    for (const Instruction& instruction : syntax.program) {
      const auto count = static_cast<std::size_t>(instruction.operands);
      try {
        algebra_.Charge(kWorkPerInstruction);
        Value result = Execute(instruction, std::span(stack).last(count));
        // A table may well hold infinite bounds.
        if (syntax.dialect == Dialect::kMatlab) CheckFinite(result);
        stack.resize(stack.size() - count);
        stack.push_back(std::move(result));
      } catch (const InputError& error) {
        throw FormulaError(syntax.text, instruction.offset, error.what());
      }
    }
    return std::move(stack.back());
  }

 private:
  using Kind = Instruction::Kind;

  static void CheckFinite(const Value& value) {
    if (value.entries.allFinite()) return;
    throw InputError(value.entries.hasNaN() ? "this has no real value"
                                            : "this is infinite: it overflows or divides by zero");
  }

  Value Execute(const Instruction& instruction, std::span<Value> operands) {
    switch (instruction.kind) {
      case Kind::kNumber:
        return Scalar(instruction.number);
      case Kind::kName:
        return Named(instruction.name);
      case Kind::kCall:
        return Called(instruction.name, operands);
      case Kind::kEntrywise:
        return operands.size() == 1 ? algebra_.Entrywise(instruction.op, operands[0])
                                    : algebra_.Entrywise(instruction.op, operands[0], operands[1]);
      case Kind::kGreater:
        return algebra_.Entrywise(instruction.op, operands[1], operands[0]);
      case Kind::kProduct:
        return algebra_.Product(operands[0], operands[1]);
      case Kind::kRightDivision:
        return Transposed(algebra_.Solve(Transposed(operands[1]), Transposed(operands[0])));
      case Kind::kLeftDivision:
        return algebra_.Solve(operands[0], operands[1]);
      case Kind::kPower:
        return algebra_.Power(operands[0], operands[1]);
      case Kind::kTranspose:
        return Transposed(algebra_.Join(operands, true, true));  // Join counts the work.
      case Kind::kRange:
        return algebra_.Range(operands);
      case Kind::kWholeAxis:
        return {.whole_axis = true};
      case Kind::kBeside:
        return algebra_.Join(operands, false, true);
      case Kind::kAbove:
        return algebra_.Join(operands, true, false);
    }
    return {};
  }

  Value Named(const std::string& name) {
    if (const auto symbol = symbols_.find(name); symbol != symbols_.end()) {
      return Symbol(symbol->second);
    }
    if (const auto parameter = parameters_.find(name); parameter != parameters_.end()) {
      Value value = algebra_.Allocate(parameter->second.rows(), parameter->second.cols());
      value.entries = parameter->second;
      return value;
    }
    if (name == "pi") return Scalar(std::numbers::pi);
    if (name == "t" && step_) return Scalar(*step_);
    if (name == "t") throw InputError("'t' is the step, but this cannot vary with time");
    if (std::ranges::binary_search(FunctionNames(), name)) {
      throw InputError(fmt::format("'{0}' is a function; write {0}(...)", name));
    }
    std::vector<std::string> names = Names();
    const std::string known = names.empty() ? "; the game has no 'parameters' before this"
                              : names.size() > kMostNamesListed
                                  ? ""
                                  : "; the names here are " + JoinNames(names);
    throw InputError(fmt::format("expected a number or a known name, found '{}'{}{}", name,
                                 DidYouMean(name, names), known));
  }

  Value Called(const std::string& name, std::span<Value> arguments) {
    const bool function = std::ranges::binary_search(FunctionNames(), name);
    const bool symbol = symbols_.contains(name);
    if (const auto found = parameters_.find(name); found != parameters_.end() && !symbol) {
      if (found->second.size() > 1) return algebra_.Select(found->second, arguments);
      const auto is_first = [](const Value& index) {
        return index.whole_axis || (index.scalar() && !index.symbolic && index.entries(0) == 1);
      };
      if (!function && std::ranges::all_of(arguments, is_first)) return {found->second};
    }
    if (function) {
      if (std::ranges::any_of(arguments, &Value::whole_axis)) {
        throw InputError("a colon alone is an index, not an argument");
      }
      return Call(name, arguments, algebra_);
    }
    if (symbol || parameters_.contains(name) || name == "t" || name == "pi") {
      throw InputError(fmt::format("'{0}' is a number; a product is written {0} * (...)", name));
    }
    std::vector<std::string> names = Names();
    names.insert(names.end(), FunctionNames().begin(), FunctionNames().end());
    throw InputError(fmt::format("there is no function '{}'{}; the functions are {}", name,
                                 DidYouMean(name, names), JoinNames(FunctionNames())));
  }

  std::vector<std::string> Names() const {
    std::vector<std::string> names;
    for (const auto& [name, value] : parameters_) names.push_back(name);
    for (const auto& [name, node] : symbols_) names.push_back(name);
    return names;
  }

  const Parameters& parameters_;
  const Symbols& symbols_;
  std::optional<int> step_;
  Algebra& algebra_;
};

}  // namespace

FormulaError::FormulaError(std::string_view text, std::size_t offset, const std::string& message)
    : InputError(PlaceOf(text, offset) + message),
      line_(LineOf(text, offset)),
      column_(ColumnOf(text, offset)),
      message_(message) {}

Formula::Formula(std::string_view text, Dialect dialect)
    : syntax_(std::make_shared<const Syntax>(Parse(text, dialect))) {}

const std::string& Formula::text() const { return syntax_->text; }

bool Formula::Uses(std::string_view name) const {
  return std::ranges::find(syntax_->program, name, &Instruction::name) != syntax_->program.end();
}

Matrix Formula::Evaluate(const Parameters& parameters, std::optional<int> step,
                         Trace* trace) const {
  Trace unread;
  Algebra algebra(nullptr, trace != nullptr ? *trace : unread);
  return Evaluator(parameters, {}, step, algebra).Run(*syntax_).entries;
}

NodeMatrix Formula::Lower(const Parameters& parameters, const Symbols& symbols,
                          Graph& graph) const {
  Trace trace;
  Algebra algebra(&graph, trace);
  const Value value = Evaluator(parameters, symbols, {}, algebra).Run(*syntax_);
  NodeMatrix lowered{value.rows(), value.cols(), {}};
  for (Index i = 0; i < value.entries.size(); ++i) {
    lowered.nodes.push_back(algebra.NodeAt(value, i));
  }
  return lowered;
}

NodeId Formula::LowerScalar(const Parameters& parameters, const Symbols& symbols,
                            Graph& graph) const {
  const NodeMatrix lowered = Lower(parameters, symbols, graph);
  if (lowered.nodes.size() == 1) return lowered.nodes[0];
  throw FormulaError(
      text(), 0,
      fmt::format("expected a number, found a {} x {} matrix", lowered.rows, lowered.cols));
}

std::string NameRefusal(std::string_view name) {
  if (name.empty() || !IsNameStart(name[0]) || !std::ranges::all_of(name, IsNamePart)) {
    return "a name is an ASCII letter or '_', followed by those and digits";
  }
  if (name == "t") return "'t' is the step; choose another name";
  for (const std::string_view number : {"pi", "inf", "Inf", "INF", "nan", "NaN", "NAN"}) {
    if (name == number) return fmt::format("'{}' is a number; choose another name", name);
  }
  return {};
}

}  // namespace lqgame::formula
