#include <fmt/format.h>

#include <algorithm>

#include "io/parsers.h"

namespace lqgame::io {
namespace {

using Kind = Value::Kind;

// Turns a list of packed rows of one length into a packed matrix.
void PackRows(Value& list) {
  const auto length = [](const Member& row) {
    const std::optional<Array>& packed = row.value->packed;
    return packed && packed->rank() == 1 ? packed->values.size() : 0;
  };
  const std::size_t columns = list.members.empty() ? 0 : length(list.members[0]);
  const auto fits = [&](const Member& row) { return length(row) == columns; };
  if (columns == 0 || !std::ranges::all_of(list.members, fits)) return;
  Array matrix{{list.members.size(), columns}, {}};
  matrix.values.reserve(list.members.size() * columns);
  for (const Member& row : list.members) {
    const std::vector<double>& values = row.value->packed->values;
    matrix.values.insert(matrix.values.end(), values.begin(), values.end());
  }
  list.packed = std::move(matrix);
  list.members = std::vector<Member>();
}

}  // namespace

void FailNesting(const Source& source, int line) {
  FailAt(source, line, "", fmt::format("nested past the limit of {} levels", kMaxNesting));
}

ValuePointer TreeBuilder::Leaf(Kind kind, std::string text, int line, std::string lines) const {
  return std::make_shared<const Value>(
      Value{kind, line, source_, std::move(text), {}, {}, std::move(lines)});
}

void TreeBuilder::Add(ValuePointer value, int line) {
  if (open_.empty()) {
    root_ = std::move(value);
    return;
  }
  Frame& frame = open_.back();
  if (frame.value.kind == Kind::kList) {
    UnpackNumbers(frame);
    frame.value.members.push_back({"", line, std::move(value)});
  } else if (frame.awaits_value()) {
    frame.value.members.back().value = std::move(value);
  } else {
    AddKey(frame, *value, line);
  }
}

void TreeBuilder::AddNumber(double number, int line) {
  if (!open_.empty() && open_.back().value.kind == Kind::kList &&
      open_.back().value.members.empty()) {
    open_.back().numbers.push_back(number);
  } else {
    Add(Leaf(Kind::kScalar, fmt::format("{}", number), line), line);
  }
}

void TreeBuilder::AddPacked(Array numbers) {
  Add(std::make_shared<const Value>(
          Value{.kind = Kind::kList, .source = source_, .packed = std::move(numbers)}),
      0);
}

void TreeBuilder::Open(Kind kind, int line) {
  if (open_.size() >= kMaxNesting) FailNesting(*source_, line);
  open_.push_back({Value{kind, line, source_}});
}

ValuePointer TreeBuilder::Close() {
  Frame& frame = open_.back();
  if (frame.value.kind == Kind::kMap) {
    if (frame.awaits_value()) Add(Leaf(Kind::kNull, "", frame.value.line), frame.value.line);
    ResolveMergeKey(frame);
  } else if (frame.numbers.empty()) {
    PackRows(frame.value);
  } else {
    frame.value.packed = Array{{frame.numbers.size()}, std::move(frame.numbers)};
  }
  ValuePointer value = std::make_shared<const Value>(std::move(frame.value));
  open_.pop_back();
  Add(value, value->line);
  return value;
}

void TreeBuilder::Fail(int line, const std::string& message) const {
  std::string key;
  for (const Frame& frame : open_) {
    if (frame.value.kind == Kind::kList) {
      key = JoinKeys(key, std::to_string(frame.value.members.size() + frame.numbers.size()));
    } else if (frame.awaits_value()) {
      key = JoinKeys(key, frame.value.members.back().name);
    }
  }
  FailAt(*source_, line, key, message);
}

void TreeBuilder::AddKey(Frame& map, const Value& key, int line) const {
  if (key.kind != Kind::kScalar) Fail(line, "expected a name as the key");
  map.value.members.push_back({key.text, line, nullptr});
  const auto [first, fresh] = map.key_lines.emplace(key.text, line);
  if (!fresh) Fail(line, fmt::format("this key is repeated; it is also on line {}", first->second));
}

// `<<: *base` supplies the keys that the map does not have itself.
void TreeBuilder::ResolveMergeKey(Frame& map) const {
  std::vector<Member>& members = map.value.members;
  const auto found = std::ranges::find(members, "<<", &Member::name);
  if (found == members.end()) return;
  const Member merge = *found;
  members.erase(found);
  for (const Member& base :
       merge.value->kind == Kind::kList ? merge.value->members : std::vector<Member>{merge}) {
    if (base.value->kind != Kind::kMap) Fail(merge.line, "'<<' expects keys with values");
    for (const Member& member : base.value->members) {
      if (map.key_lines.emplace(member.name, member.line).second) members.push_back(member);
    }
  }
}

void TreeBuilder::UnpackNumbers(Frame& list) const {
  const int line = list.value.line;
  for (const double number : list.numbers) {
    list.value.members.push_back({"", line, Leaf(Kind::kScalar, fmt::format("{}", number), line)});
  }
  list.numbers.clear();
}

}  // namespace lqgame::io
