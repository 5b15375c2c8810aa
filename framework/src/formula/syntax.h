// A parsed formula: instructions for a stack of values, in postfix order. However long a chain of
// operators is, nothing then recurses over it.
#pragma once

#include <string>
#include <vector>

#include "formula/formula.h"

namespace lqgame::formula {

struct Instruction {
  enum class Kind : std::uint8_t {
    kNumber,
    kName,
    kCall,  ///< Of a function, or an index into a parameter.
    kEntrywise,
    kGreater,  ///< kEntrywise, with the operands swapped.
    kProduct,
    kRightDivision,
    kLeftDivision,
    kPower,
    kTranspose,
    kRange,
    kWholeAxis,  ///< The colon of A(:, 1).
    kBeside,
    kAbove,
  };

  Kind kind = Kind::kNumber;
  std::size_t offset = 0;  ///< In the text, for errors.
  int operands = 0;        ///< How many values it takes off the stack. It puts one back.
  Op op = Op::kConstant;
  double number = 0;
  std::string name = {};
};

struct Syntax {
  std::string text;
  Dialect dialect = Dialect::kMatlab;
  std::vector<Instruction> program;
};

/// Throws FormulaError.
Syntax Parse(std::string_view text, Dialect dialect);

inline bool IsNameStart(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
inline bool IsDecimalDigit(char c) { return c >= '0' && c <= '9'; }
inline bool IsNamePart(char c) { return IsNameStart(c) || IsDecimalDigit(c); }

}  // namespace lqgame::formula
