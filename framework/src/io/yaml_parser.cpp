// The only file that includes yaml-cpp.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>

#include "io/parsers.h"

namespace lqgame::io {
namespace {

using Kind = Value::Kind;

// YAML folds the lines of a scalar into one, but the rows of a matrix need their line ends. Returns
// the scalar as it stands at the start of `written`, or nothing if the two differ in more than
// their spaces, or if it has one line.
std::string_view Unfold(const std::string& scalar, std::string_view written) {
  if (scalar.find(' ') == std::string::npos) return {};
  if (written.starts_with('&')) {
    written = Trim(written.substr(std::min(written.find_first_of(" \n"), written.size())));
  }
  if (written.starts_with('>')) written.remove_prefix(std::min(written.find('\n'), written.size()));
  if (written.starts_with('"') || written.starts_with('\'')) written.remove_prefix(1);
  std::size_t end = 0;
  for (const char c : scalar) {
    if (IsSpace(c)) continue;
    while (end < written.size() && IsSpace(written[end])) ++end;
    if (end == written.size() || written[end++] != c) return {};
  }
  written = Trim(written.substr(0, end));
  return written.find('\n') == std::string_view::npos ? std::string_view() : written;
}

class YamlReader : public YAML::EventHandler {
 public:
  YamlReader(std::string_view text, const std::shared_ptr<const Source>& source)
      : text_(text), tree_(source) {}

  const TreeBuilder& tree() const { return tree_; }

  void OnDocumentStart(const YAML::Mark&) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    AddLeaf(Kind::kNull, "", mark, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    CheckTag(tag, mark);
    const std::size_t start = std::min(static_cast<std::size_t>(mark.pos), text_.size());
    const std::string_view lines = Unfold(value, text_.substr(start));
    if (!lines.empty() && !IsLetter(lines[0]) && IsPlainMatrix(lines)) {
      return AddLeaf(Kind::kScalar, std::string(lines), mark, anchor);
    }
    AddLeaf(Kind::kScalar, value, mark, anchor, std::string(lines));
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) tree_.Fail(mark.line + 1, "an alias refers to its own parent");
    const auto& [value, extent] = found->second;
    expansion_ += extent.size;
    if (expansion_ > kMaxAliasExpansion || open_.size() + extent.depth > kMaxNesting) {
      tree_.Fail(mark.line + 1,
                 fmt::format("aliases expand past the limit of {} values or {} levels",
                             kMaxAliasExpansion, kMaxNesting));
    }
    tree_.Add(value, mark.line + 1);
    Record(value, extent, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    Open(Kind::kList, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    Open(Kind::kMap, mark, tag, anchor);
  }
  void OnSequenceEnd() override { Close(); }
  void OnMapEnd() override { Close(); }

 private:
  // Of a value, once its aliases are expanded.
  struct Extent {
    std::size_t size = 1;
    std::size_t depth = 0;
  };

  void CheckTag(std::string_view tag, const YAML::Mark& mark) const {
    if (tag.size() <= 1) return;
    for (const char* known : {":str", ":int", ":float", ":bool", ":seq", ":map", ":python/tuple"}) {
      if (tag.ends_with(known)) return;
    }
    tree_.Fail(mark.line + 1, "YAML tags are not taken; write a NumPy array with .tolist()");
  }

  void AddLeaf(Kind kind, std::string text, const YAML::Mark& mark, YAML::anchor_t anchor,
               std::string lines = "") {
    const Extent extent{.size = 1 + text.size() / 8};
    const ValuePointer value = tree_.Leaf(kind, std::move(text), mark.line + 1, std::move(lines));
    tree_.Add(value, mark.line + 1);
    Record(value, extent, anchor);
  }

  void Open(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    CheckTag(tag, mark);
    tree_.Open(kind, mark.line + 1);
    open_.emplace_back(anchor, Extent{.depth = 1});
  }

  void Close() {
    const auto [anchor, extent] = open_.back();
    open_.pop_back();
    Record(tree_.Close(), extent, anchor);
  }

  void Record(const ValuePointer& value, Extent extent, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = {value, extent};
    if (open_.empty()) return;
    Extent& parent = open_.back().second;
    parent.size += extent.size;
    parent.depth = std::max(parent.depth, extent.depth + 1);
  }

  std::string_view text_;
  TreeBuilder tree_;
  std::vector<std::pair<YAML::anchor_t, Extent>> open_;
  std::map<YAML::anchor_t, std::pair<ValuePointer, Extent>> anchors_;
  std::size_t expansion_ = 0;
};

// Most settings of a sweep are such, and starting the parser takes longer than building a game.
bool IsBareNumeral(std::string_view text) {
  return text.find_first_not_of("0123456789.eE+-") == text.npos && ParseNumber(text);
}

std::string Explain(const std::string& error) {
  if (error == YAML::ErrorMsg::MAP_VALUE || error == YAML::ErrorMsg::END_OF_MAP ||
      error == YAML::ErrorMsg::END_OF_SEQ) {
    return error + "; check the indentation, and that each key has a colon and a space after it";
  }
  if (error.starts_with(YAML::ErrorMsg::INVALID_ESCAPE)) {
    return error + "; write a path with forward slashes";
  }
  return error;
}

}  // namespace

ValuePointer ParseYaml(std::string_view text, const std::shared_ptr<const Source>& source) {
  if (IsBareNumeral(text)) return TreeBuilder(source).Leaf(Kind::kScalar, std::string(text), 1);
  const std::string quoted = QuoteMatrices(text, *source);
  std::istringstream stream(quoted);
  YamlReader first(quoted, source);
  YamlReader second(quoted, source);
  try {
    YAML::Parser parser(stream);
    if (!parser.HandleNextDocument(first)) return first.tree().Leaf(Kind::kNull, "", 1);
    // A closing "---" opens an empty document, which is harmless if it is the last.
    if (parser.HandleNextDocument(second) &&
        (second.tree().root()->kind != Kind::kNull || parser)) {
      FailAt(*source, second.tree().root()->line, "",
             "expected the end of the file, found a second document or stray text");
    }
  } catch (const YAML::Exception& error) {
    FailAt(*source, error.mark.line + 1, "", "syntax error: " + Explain(error.msg));
  }
  return first.tree().root();
}

}  // namespace lqgame::io
