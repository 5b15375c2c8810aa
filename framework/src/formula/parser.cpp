// MATLAB's precedence, from the loosest: comparisons, a:b, + −, * / \, signs, and ^ with the
// transpose. All group from the left. Inside brackets, space can part two entries.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "formula/scanner.h"
#include "formula/syntax.h"

namespace lqgame::formula {
namespace {

using Kind = Instruction::Kind;

struct Operator {
  std::string_view token;
  Kind kind;
  Op op = Op::kConstant;
};

// Where one token starts another, the longer comes first.
constexpr std::array<Operator, 7> kComparisons = {{{"<=", Kind::kEntrywise, Op::kLessEqual},
                                                   {">=", Kind::kGreater, Op::kLessEqual},
                                                   {"<", Kind::kEntrywise, Op::kLess},
                                                   {">", Kind::kGreater, Op::kLess},
                                                   {"==", Kind::kEntrywise, Op::kEqual},
                                                   {"~=", Kind::kEntrywise, Op::kNotEqual},
                                                   {"!=", Kind::kEntrywise, Op::kNotEqual}}};
constexpr std::array<Operator, 1> kColon = {{{":", Kind::kRange}}};
constexpr std::array<Operator, 2> kSums = {
    {{"+", Kind::kEntrywise, Op::kAdd}, {"-", Kind::kEntrywise, Op::kSubtract}}};
constexpr std::array<Operator, 5> kProducts = {{{"*", Kind::kProduct},
                                                {"/", Kind::kRightDivision},
                                                {"\\", Kind::kLeftDivision},
                                                {".*", Kind::kEntrywise, Op::kMultiply},
                                                {"./", Kind::kEntrywise, Op::kDivide}}};
constexpr std::array<Operator, 2> kPowers = {
    {{"^", Kind::kPower}, {".^", Kind::kEntrywise, Op::kPower}}};

// A method for each level of precedence. Each moves past what it has read, and no further.
class Parser {
 public:
  Parser(std::string_view text, Dialect dialect)
      : in_(text, dialect), matlab_(dialect == Dialect::kMatlab) {}

  std::vector<Instruction> Whole() {
    Expression();
    in_.SkipSpace(true);
    if (matlab_ && in_.Take(";")) in_.SkipSpace(true);
    if (in_.Peek() == ',') in_.Fail("expected an operator; a decimal comma is not taken");
    if (!in_.AtEnd())
      in_.Expected(matlab_ ? "an operator, or brackets round a row" : "an operator");
    return std::move(program_);
  }

 private:
  void Emit(Kind kind, std::size_t offset, int operands, Op op = Op::kConstant) {
    program_.push_back({.kind = kind, .offset = offset, .operands = operands, .op = op});
  }

  // In brackets "a -b" is two entries, and "a - b" and "a-b" are one.
  std::optional<Instruction> TakeOperator(std::span<const Operator> operators) {
    const std::size_t start = in_.offset();
    const bool spaced = in_.SkipSpace(!in_brackets_);
    const std::size_t offset = in_.offset();
    for (const auto& [token, kind, op] : operators) {
      if (!in_.Take(token)) continue;
      const bool is_sign = op == Op::kAdd || op == Op::kSubtract;
      if (is_sign && in_brackets_ && spaced && !in_.SkipSpace(true)) break;
      return Instruction{.kind = kind, .offset = offset, .operands = 2, .op = op};
    }
    in_.MoveTo(start);
    return std::nullopt;
  }

  void Chain(std::span<const Operator> operators, void (Parser::*operand)()) {
    (this->*operand)();
    while (std::optional<Instruction> operation = TakeOperator(operators)) {
      (this->*operand)();
      program_.push_back(std::move(*operation));
    }
  }

  void Expression() { Chain(kComparisons, &Parser::Range); }
  void Sum() { Chain(kSums, &Parser::Term); }
  void Term() { Chain(kProducts, &Parser::Factor); }
  void Factor() { Signed(&Parser::Power); }

  void Range() {
    Sum();
    std::optional<Instruction> range = matlab_ ? TakeOperator(kColon) : std::nullopt;
    if (!range) return;
    Sum();
    if (TakeOperator(kColon)) {
      Sum();
      range->operands = 3;
    }
    program_.push_back(std::move(*range));
  }

  void Signed(void (Parser::*operand)()) {
    in_.SkipSpace(true);
    const std::size_t offset = in_.offset();
    if (++depth_ > kMaxDepth) {
      in_.Fail(fmt::format("the formula nests past the limit of {} levels", kMaxDepth));
    }
    bool negative = false;
    for (; in_.Peek() == '+' || in_.Peek() == '-'; in_.SkipSpace(true)) {
      negative ^= in_.Peek() == '-';
      in_.MoveTo(in_.offset() + 1);
    }
    (this->*operand)();
    if (negative) Emit(Kind::kEntrywise, offset, 1, Op::kNegate);
    --depth_;
  }

  void Power() {
    for (Primary();;) {
      const std::size_t offset = in_.offset();
      if (matlab_ && (in_.Take("'") || in_.Take(".'"))) {
        Emit(Kind::kTranspose, offset, 1);
      } else if (std::optional<Instruction> power = TakeOperator(kPowers)) {
        Signed(matlab_ ? &Parser::Primary : &Parser::Power);
        program_.push_back(std::move(*power));
      } else {
        return;
      }
    }
  }

  void Primary() {
    const std::size_t offset = in_.offset();
    if (in_.AtNumber()) {
      program_.push_back({.offset = offset, .number = in_.Number()});
    } else if (in_.Take("(")) {
      const bool outer = std::exchange(in_brackets_, false);
      Expression();
      Close(")");
      in_brackets_ = outer;
    } else if (matlab_ && in_.Take("[")) {
      Brackets(offset);
    } else if (in_.AtName()) {
      NameOrCall(offset);
    } else {
      in_.Expected(matlab_ ? "a number, a name or a bracket" : "a number, a column or '('");
    }
  }

  void Close(std::string_view token) {
    in_.SkipSpace(true);
    if (!in_.Take(token)) in_.Expected(fmt::format("'{}'", token));
  }

  void NameOrCall(std::size_t offset) {
    Instruction named{.kind = Kind::kName, .offset = offset, .name = in_.Name()};
    if (!in_brackets_) in_.SkipSpace(true);
    if (in_.Take("(")) {
      named.kind = Kind::kCall;
      const bool outer = std::exchange(in_brackets_, false);
      do {
        in_.SkipSpace(true);
        matlab_&& in_.Take(":") ? Emit(Kind::kWholeAxis, in_.offset() - 1, 0) : Expression();
        ++named.operands;
        in_.SkipSpace(true);
      } while (in_.Take(","));
      Close(")");
      in_brackets_ = outer;
    }
    program_.push_back(std::move(named));
  }

  void Brackets(std::size_t offset) {
    const bool outer = std::exchange(in_brackets_, true);
    int rows = 0;
    bool nested_list = false;
    for (in_.SkipSpace(true); !in_.Take("]"); in_.SkipSpace(true)) {
      if (in_.AtEnd()) in_.Expected("']'");
      if (in_.Take(";")) continue;
      nested_list = Row();
      ++rows;
    }
    if (rows != 1) {
      Emit(Kind::kAbove, offset, rows);
    } else if (nested_list) {
      program_.back().kind = Kind::kAbove;  // [[a, b], [c, d]] has two rows, as it has in YAML.
    }
    in_brackets_ = outer;
  }

  // Returns whether each entry is itself one row in brackets.
  bool Row() {
    const std::size_t offset = in_.offset();
    int entries = 0;
    bool all_rows = true, tight_comma = false, spaced = false;
    while (true) {
      const bool bracket = in_.Peek() == '[';
      Expression();
      ++entries;
      all_rows &= bracket && program_.back().kind == Kind::kBeside;
      tight_comma |=
          program_.back().kind == Kind::kNumber && in_.Peek() == ',' && IsDecimalDigit(in_.Peek(1));
      const bool space = in_.SkipSpace(false);
      const bool comma = in_.Take(",");
      if (comma) in_.SkipSpace(true);
      if (in_.AtEnd() || in_.Peek() == ']' || in_.Peek() == ';' || in_.Peek() == '\n') break;
      if (!space && !comma) in_.Expected("an operator, ',' or ']'");
      spaced |= !comma;
    }
    if (tight_comma && spaced) {
      in_.MoveTo(offset);
      in_.Fail("this row could have a decimal comma; write a decimal point, or a space after ','");
    }
    Emit(Kind::kBeside, offset, entries);
    return all_rows;
  }

  Scanner in_;
  bool matlab_;
  bool in_brackets_ = false;
  int depth_ = 0;
  std::vector<Instruction> program_;
};

}  // namespace

Syntax Parse(std::string_view text, Dialect dialect) {
  if (text.size() > kMaxLength) {
    throw FormulaError(text, 0,
                       fmt::format("the formula is past the limit of {} characters", kMaxLength));
  }
  return {std::string(text), dialect, Parser(text, dialect).Whole()};
}

}  // namespace lqgame::formula
