#include "stages/formula.h"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <map>

namespace lqgame::stages {
namespace {

// It also bounds the depth of the recursion.
constexpr std::size_t kMaxLength = 1000;

using Unary = double (*)(double);
using Binary = double (*)(double, double);

const std::map<std::string, Unary>& UnaryFunctions() {
  static const std::map<std::string, Unary> functions = {
      {"abs", [](double a) { return std::abs(a); }},
      {"exp", [](double a) { return std::exp(a); }},
      {"log", [](double a) { return std::log(a); }},
      {"log10", [](double a) { return std::log10(a); }},
      {"sqrt", [](double a) { return std::sqrt(a); }}};
  return functions;
}

Formula Combine(Formula left, Formula right, Binary operation) {
  return [left = std::move(left), right = std::move(right), operation](const Row& row) {
    const double a = left(row), b = right(row);
    return std::isnan(a) || std::isnan(b) ? a + b : operation(a, b);
  };
}

// A method for each level of precedence. Each moves past what it has read.
class Parser {
 public:
  Parser(const std::string& text, const Table& table, const std::string& option)
      : text_(text), table_(table), option_(option) {}

  Formula Whole() {
    Formula formula = Sum();
    if (Peek() != '\0') Fail("an operator");
    return formula;
  }

 private:
  Formula Sum() {
    for (Formula sum = Product();;) {
      const Binary operation = Accept('+')   ? +[](double a, double b) { return a + b; }
                               : Accept('-') ? +[](double a, double b) { return a - b; }
                                             : nullptr;
      if (operation == nullptr) return sum;
      sum = Combine(std::move(sum), Product(), operation);
    }
  }

  Formula Product() {
    for (Formula product = Power();;) {
      const Binary operation = Accept('*')   ? +[](double a, double b) { return a * b; }
                               : Accept('/') ? +[](double a, double b) { return a / b; }
                                             : nullptr;
      if (operation == nullptr) return product;
      product = Combine(std::move(product), Power(), operation);
    }
  }

  Formula Power() {
    if (Accept('-')) return [operand = Power()](const Row& row) { return -operand(row); };
    Formula base = Atom();
    if (!Accept('^')) return base;
    return Combine(std::move(base), Power(), [](double a, double b) { return std::pow(a, b); });
  }

  Formula Atom() {
    if (Accept('(')) return Until(')');
    if (std::isdigit(Peek()) != 0 || Peek() == '.') return Constant();
    const std::string name = Name();
    if (Accept('(')) return Call(name);
    return [column = Column(name), option = option_](const Row& row) {
      return Number(row[column], option);
    };
  }

  std::size_t Column(const std::string& name) const {
    const std::size_t width = table_.columns.size();
    if (Position(table_, name) == width &&
        Position(table_, name.substr(0, name.find('-'))) < width) {
      throw InputError(option_,
                       "there is no column '" + name + "'; to subtract, put spaces around '-'");
    }
    return table_.Column(name, option_);
  }

  Formula Constant() {
    double value = 0;
    const auto read = std::from_chars(&text_[at_], text_.data() + text_.size(), value);
    if (read.ec != std::errc()) Fail("a number");
    at_ = read.ptr - text_.data();
    return [value](const Row& /*row*/) { return value; };
  }

  Formula Call(const std::string& name) {
    if (name == "min" || name == "max") {
      Formula first = Until(',');
      return Combine(
          std::move(first), Until(')'),
          name == "min" ? +[](double a, double b) { return std::min(a, b); }
                        : +[](double a, double b) { return std::max(a, b); });
    }
    const auto found = UnaryFunctions().find(name);
    if (found == UnaryFunctions().end()) {
      throw InputError(option_, fmt::format("there is no function '{}'; the functions are abs, "
                                            "exp, log, log10, max, min, sqrt",
                                            name));
    }
    return [function = found->second, argument = Until(')')](const Row& row) {
      return function(argument(row));
    };
  }

  Formula Until(char closing) {
    Formula formula = Sum();
    if (!Accept(closing)) Fail(fmt::format("'{}'", closing));
    return formula;
  }

  std::string Name() {
    const bool quoted = Accept('\'');
    const auto belongs = [quoted](unsigned char c) {
      if (quoted) return c != '\'';
      return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '-' || c >= 0x80;
    };
    std::string name;
    while (at_ < text_.size() && belongs(text_[at_])) name += text_[at_++];
    if (name.empty()) Fail("a number, a column or '('");
    if (quoted && !Accept('\'')) Fail("a closing quote");
    return name;
  }

  unsigned char Peek() {
    while (std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
    return text_[at_];
  }

  bool Accept(char c) {
    if (Peek() != static_cast<unsigned char>(c)) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void Fail(const std::string& expected) const {
    throw InputError(option_,
                     fmt::format("expected {} at character {} of '{}'", expected, at_ + 1, text_));
  }

  const std::string& text_;
  const Table& table_;
  const std::string& option_;
  std::size_t at_ = 0;
};

}  // namespace

Formula ParseFormula(const std::string& text, const Table& table, const std::string& option) {
  if (text.size() > kMaxLength) {
    throw InputError(option, fmt::format("a formula may have at most {} characters", kMaxLength));
  }
  return Parser(text, table, option).Whole();
}

}  // namespace lqgame::stages
