#include "io/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "io/parsers.h"
#include "lqgame/error.h"
#include "lqgame/names.h"

namespace lqgame::io {
namespace {

// Keeps InputError's key, and puts the place before it in the text.
class LocatedError : public InputError {
 public:
  LocatedError(const std::string& place, const std::string& key, const std::string& message)
      : InputError(key, message), text_(place + ": " + (key.empty() ? "" : key + ": ") + message) {}

  const char* what() const noexcept override { return text_.what(); }

 private:
  std::runtime_error text_;  // Unlike a string, it copies without throwing.
};

std::vector<Member> Unpack(const Value& list) {
  const Array& array = *list.packed;
  std::vector<Member> members;
  for (std::size_t i = 0; i < array.shape[0]; ++i) {
    Value item{.kind = Value::Kind::kScalar, .line = list.line, .source = list.source};
    if (array.rank() == 1) {
      item.text = fmt::format("{}", array.values[i]);
    } else {
      item.kind = Value::Kind::kList;
      item.packed = Slice(array, i);
    }
    members.push_back({"", list.line, std::make_shared<const Value>(std::move(item))});
  }
  return members;
}

std::string YamlScalar(const std::string& text) {
  const auto plain = [](char c) { return IsLetter(c) || IsDigit(c) || IsOneOf(c, "_.+-"); };
  const bool special = text.empty() || Lowercase(text) == "null" || text == "-" ||
                       text.starts_with("---") || text.starts_with("...");
  return !special && std::ranges::all_of(text, plain) ? text : QuoteJson(text);
}

std::string UnknownKey(const std::string& name, const std::vector<std::string>& known) {
  if (ParseNumber(name)) return "unknown key; write numbers with a decimal point, not a comma";
  if (name.find(':') != std::string::npos) return "unknown key; a colon needs a space after it";
  return fmt::format("unknown key{}; expected one of {}", DidYouMean(name, known),
                     JoinNames(known));
}

bool LooksLikeJson(std::string_view text) { return Trim(text.substr(0, 4096)).starts_with('{'); }

std::shared_ptr<const Source> SourceOf(const std::filesystem::path& file,
                                       bool guessed_encoding = false) {
  return std::make_shared<const Source>(
      Source{file.string(), file.parent_path(), false, guessed_encoding});
}

}  // namespace

Node::Node(ValuePointer value, std::string key, int line)
    : value_(std::move(value)), key_(std::move(key)), line_(line > 0 ? line : value_->line) {}

Node Node::Child(const Member& member, std::string_view name) const {
  return Node(member.value, JoinKeys(key_, name), member.line);
}

const std::string& Node::Text() const {
  if (!is_scalar()) Expected("text");
  return value_->text;
}

double Node::Number() const {
  if (!is_scalar()) Expected("a number");
  const std::optional<double> number = ParseNumber(Trim(Text()));
  if (!number || !std::isfinite(*number)) Fail(WhyNotANumber(Trim(Text())));
  return *number;
}

std::int64_t Node::Integer(std::int64_t min, std::int64_t max) const {
  const std::string_view text = Trim(value_->text);
  std::int64_t integer = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), integer);
  bool whole = error == std::errc() && end == text.data() + text.size();
  if (const std::optional<double> real = ParseNumber(text); !whole && real) {
    whole = std::abs(*real) <= 0x1p53 && *real == std::floor(*real);
    if (whole) integer = static_cast<std::int64_t>(*real);
  }
  if (!whole || integer < min || integer > max) {
    Expected(fmt::format("a whole number from {} to {}", min, max));
  }
  return integer;
}

bool Node::Flag() const {
  const std::string text = Lowercase(value_->text);
  if (text == "true" || text == "yes" || text == "on" || text == "1") return true;
  if (text == "false" || text == "no" || text == "off" || text == "0") return false;
  Expected("true or false");
}

std::vector<Node> Node::Items() const {
  if (!is_list()) Expected("a list");
  std::vector<Node> items;
  for (const Member& member : value_->packed ? Unpack(*value_) : value_->members) {
    items.push_back(Child(member, std::to_string(items.size())));
  }
  return items;
}

std::vector<std::pair<std::string, Node>> Node::Entries() const {
  if (!is_map()) Expected("keys with values");
  std::vector<std::pair<std::string, Node>> entries;
  entries.reserve(value_->members.size());
  for (const Member& member : value_->members) {
    entries.emplace_back(member.name, Child(member, member.name));
  }
  return entries;
}

std::optional<Node> Node::Find(std::string_view name) const {
  if (!is_map()) Expected("keys with values");
  const auto found = std::ranges::find(value_->members, name, &Member::name);
  if (found == value_->members.end()) return std::nullopt;
  return Child(*found, name);
}

Node Node::At(std::string_view name) const {
  std::optional<Node> found = Find(name);
  if (!found) WithKey(JoinKeys(key_, name)).Fail("this key is required, but is missing");
  return std::move(*found);
}

void Node::CheckKeys(const std::vector<std::string>& known) const {
  if (!is_map()) Expected("keys with values");
  for (const Member& member : value_->members) {
    if (std::ranges::find(known, member.name) != known.end()) continue;
    Child(member, member.name).Fail(UnknownKey(member.name, known));
  }
}

std::string Node::ToYaml() const {
  if (is_null()) return "null";
  if (is_scalar()) return YamlScalar(Text());
  std::string inside;
  const auto add = [&](const std::string& part) { inside += (inside.empty() ? "" : ", ") + part; };
  if (is_list()) {
    for (const Node& item : Items()) add(item.ToYaml());
    return "[" + inside + "]";
  }
  for (const auto& [name, node] : Entries()) add(YamlScalar(name) + ": " + node.ToYaml());
  return "{" + inside + "}";
}

void Node::Fail(const std::string& message) const { FailAt(source(), line_, key_, message); }

void Node::Expected(std::string_view what) const {
  const std::string found = is_null()     ? "nothing"
                            : is_scalar() ? Excerpt(value_->text)
                            : is_list()   ? "a list"
                                          : "keys with values";
  Fail(fmt::format("expected {}, found {}", what, found));
}

Node ReadDocument(const std::filesystem::path& file, std::uintmax_t max_bytes) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error || size <= kMaxYamlBytes) {
    return ParseDocument(ReadBytes(file, std::min(max_bytes, kMaxJsonBytes)), file);
  }
  // A program wrote a file of this size, so it is parsed as it streams in, without decoding.
  std::ifstream stream = OpenForReading(file, max_bytes);
  if (stream.peek() != '{') OpenForReading(file, kMaxYamlBytes);
  return Node(ParseJson(*stream.rdbuf(), SourceOf(file)));
}

Node ParseDocument(std::string_view bytes, const std::filesystem::path& origin) {
  if (bytes.size() > kMaxYamlBytes) {
    if (LooksLikeJson(bytes)) return Node(ParseJson(bytes, SourceOf(origin)));
    FailAt(*SourceOf(origin), 0, "", fmt::format("past the limit of {} MiB", kMaxYamlBytes / kMiB));
  }
  const std::string text = DecodeText(bytes, origin.string());
  const auto source = SourceOf(origin, text != bytes && IsGuessedEncoding(bytes));
  if (LooksLikeJson(text)) {
    // What is not strict JSON may still be YAML, which allows comments and trailing commas.
    if (ValuePointer root = TryParseJson(text, source)) return Node(std::move(root));
  }
  return Node(ParseYaml(text, source));
}

void CheckFormat(const Node& root) {
  const std::optional<Node> format = root.Find("format");
  if (format && format->Integer(1, std::numeric_limits<int>::max()) > kFormat) {
    format->Fail(fmt::format(
        "the file has format {}, which is newer than the format {} that this lqgame reads; "
        "use a newer lqgame",
        format->Text(), kFormat));
  }
}

void FailAt(const Source& source, int line, const std::string& key, const std::string& message) {
  const bool has_line = line > 0 && !source.is_setting;
  throw LocatedError(has_line ? fmt::format("{}:{}", source.name, line) : source.name, key,
                     message);
}

std::string JoinKeys(std::string_view parent, std::string_view child) {
  return std::string(parent).append(parent.empty() ? "" : ".").append(child);
}

}  // namespace lqgame::io
