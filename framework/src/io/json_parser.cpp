// The only file of the layer that includes nlohmann-json.
#include <nlohmann/json.hpp>
#include <streambuf>

#include "io/parsers.h"

namespace lqgame::io {
namespace {

using Json = nlohmann::json;
using Kind = Value::Kind;

class ViewBuffer : public std::streambuf {
 public:
  explicit ViewBuffer(std::string_view text) {
    char* first = const_cast<char*>(text.data());
    setg(first, first, first + text.size());
  }
};

// The parser's events carry no position, so its input counts the lines.
struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return static_cast<char>(text->sgetc()); }
  CountingIterator& operator++() {
    if (text->sbumpc() == '\n') ++*line;
    return *this;
  }
  bool operator==(const CountingIterator&) const { return text->sgetc() == EOF; }

  std::streambuf* text;
  int* line;
};

class JsonReader {
 public:
  explicit JsonReader(const std::shared_ptr<const Source>& source) : tree_(source) {}

  ValuePointer Read(std::streambuf& text) {
    const CountingIterator input{&text, &line_};
    return Json::sax_parse(input, input, this) ? tree_.root() : nullptr;
  }
  [[noreturn]] void Fail() const { tree_.Fail(line_, error_); }

  // The events, under the names that nlohmann-json gives them.
  bool null() { return Add(Kind::kNull, ""); }
  bool boolean(bool value) { return Add(Kind::kScalar, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return AddInteger(value); }
  bool number_unsigned(std::uint64_t value) { return AddInteger(value); }
  bool number_float(double value, const std::string&) {
    tree_.AddNumber(value, line_);
    return true;
  }
  bool string(std::string& text) { return Add(Kind::kScalar, text); }
  bool key(std::string& text) { return Add(Kind::kScalar, text); }
  bool binary(Json::binary_t&) { return false; }
  bool start_object(std::size_t) { return Open(Kind::kMap); }
  bool start_array(std::size_t) { return Open(Kind::kList); }
  bool end_object() { return tree_.Close() != nullptr; }
  bool end_array() { return tree_.Close() != nullptr; }
  bool parse_error(std::size_t, const std::string&, const Json::exception& error) {
    const std::string_view text = error.what();
    const std::size_t cause = text.find("syntax error");
    error_ = text.substr(cause == std::string_view::npos ? 0 : cause, 200);
    return false;
  }

 private:
  bool Add(Kind kind, std::string text) {
    tree_.Add(tree_.Leaf(kind, std::move(text), line_), line_);
    return true;
  }

  bool Open(Kind kind) {
    tree_.Open(kind, line_);
    return true;
  }

  // A seed may have more digits than a double holds.
  template <typename Integer>
  bool AddInteger(Integer value) {
    const auto real = static_cast<double>(value);
    return std::abs(real) < 0x1p53 ? number_float(real, {})
                                   : Add(Kind::kScalar, std::to_string(value));
  }

  TreeBuilder tree_;
  int line_ = 1;
  std::string error_;
};

}  // namespace

ValuePointer ParseJson(std::streambuf& text, const std::shared_ptr<const Source>& source) {
  JsonReader reader(source);
  ValuePointer root = reader.Read(text);
  if (!root) reader.Fail();
  return root;
}

ValuePointer ParseJson(std::string_view text, const std::shared_ptr<const Source>& source) {
  ViewBuffer buffer(text);
  return ParseJson(buffer, source);
}

ValuePointer TryParseJson(std::string_view text, const std::shared_ptr<const Source>& source) {
  ViewBuffer buffer(text);
  return JsonReader(source).Read(buffer);
}

std::string QuoteJson(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) return std::string(1, '"').append(text) + '"';
  return Json(text).dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

}  // namespace lqgame::io
