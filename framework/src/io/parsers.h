// The syntaxes behind document.h. Each throws InputError with the file and line.
#pragma once

#include <iosfwd>
#include <map>

#include "io/document.h"

namespace lqgame::io {

ValuePointer ParseYaml(std::string_view text, const std::shared_ptr<const Source>& source);

/// Puts quotes round matrices and formulas that YAML would refuse or, worse, take for other lists.
/// Every line keeps its number.
std::string QuoteMatrices(std::string_view yaml, const Source& source);

/// What a YAML value stands in.
enum class Context { kBlock, kFlowList, kFlowMap };

/// The size of such a matrix or formula at the start of the text, or 0 if YAML should read what is
/// there.
std::size_t SizeToQuote(std::string_view text, Context context);

/// Past the digits that start at `from`. They are most of a large file, and mean nothing to YAML.
inline std::size_t EndOfDigits(std::string_view text, std::size_t from) {
  while (from < text.size() && IsDigit(text[from])) ++from;
  return from;
}

/// Whether the text is a matrix of plain numbers, as opposed to words or a formula.
bool IsPlainMatrix(std::string_view text);

ValuePointer ParseJson(std::streambuf& text, const std::shared_ptr<const Source>& source);
ValuePointer ParseJson(std::string_view text, const std::shared_ptr<const Source>& source);
/// Null after a syntax error.
ValuePointer TryParseJson(std::string_view text, const std::shared_ptr<const Source>& source);

/// A JSON string. It is all ASCII, so that decoding cannot change it.
std::string QuoteJson(std::string_view text);

[[noreturn]] void FailNesting(const Source& source, int line);

/// Assembles a tree from a parser's events, and refuses repeated keys and deep nesting.
class TreeBuilder {
 public:
  explicit TreeBuilder(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  ValuePointer Leaf(Value::Kind kind, std::string text, int line, std::string lines = "") const;
  /// Adds the next item, key or value to the innermost open list or map.
  void Add(ValuePointer value, int line);
  /// The same, but packs the number if its list holds only numbers.
  void AddNumber(double number, int line);
  void AddPacked(Array numbers);
  void Open(Value::Kind kind, int line);
  /// Returns the finished list or map, which has been added to its parent.
  ValuePointer Close();

  const ValuePointer& root() const { return root_; }
  [[noreturn]] void Fail(int line, const std::string& message) const;

 private:
  struct Frame {
    Value value;
    std::vector<double> numbers;
    std::map<std::string, int> key_lines;

    bool awaits_value() const { return !value.members.empty() && !value.members.back().value; }
  };

  void AddKey(Frame& map, const Value& key, int line) const;
  void ResolveMergeKey(Frame& map) const;
  void UnpackNumbers(Frame& list) const;

  std::shared_ptr<const Source> source_;
  std::vector<Frame> open_;
  ValuePointer root_;
};

}  // namespace lqgame::io
