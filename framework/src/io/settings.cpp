#include "io/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <span>

#include "io/parsers.h"
#include "lqgame/names.h"

namespace lqgame::io {
namespace {

using Kind = Value::Kind;
using Path = std::span<const std::string>;

std::optional<std::size_t> ParseIndex(std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return index;
}

bool IsWithin(std::string_view key, std::string_view parent) {
  return key.starts_with(parent) && (key.size() == parent.size() || key[parent.size()] == '.');
}

class Setting {
 public:
  Setting(const std::string& text, const Node& root)
      : root_(root),
        source_(std::make_shared<const Source>(
            Source{fmt::format("{}, --set {}", root.source().name, text), root.source().folder,
                   true, IsGuessedEncoding(text)})) {
    for (const auto& [name, player] : NamedPlayers(root)) players_.push_back(name);
    const std::string decoded = DecodeText(text, source_->name);
    const std::size_t equals = decoded.find('=');
    if (equals == std::string::npos || Trim(decoded.substr(equals + 1)).empty()) {
      Fail("", "expected key=value, such as cost.R.evader=-2.6");
    }
    ParsePath(ParsePlace(Trim(std::string_view(decoded).substr(0, equals))));
    value_ = ParseYaml(decoded.substr(equals + 1), source_);
  }

  void Apply(EditedGame& game) {
    game.root = Node(Edit(root_, path_), root_.key(), root_.line());
    if (place_.empty()) {
      std::erase_if(game.entries,
                    [&](const auto& entry) { return IsWithin(entry.value.key(), key_); });
    } else {
      game.entries.push_back({place_, Node(value_, key_)});
    }
  }

 private:
  [[noreturn]] void Fail(const std::string& key, const std::string& message) const {
    FailAt(*source_, 0, key, message);
  }

  // Takes "(4,2)" off the end of the key.
  std::string_view ParsePlace(std::string_view key) {
    const std::size_t open = key.rfind('(');
    if (!key.ends_with(')') || open == std::string_view::npos) return key;
    for (std::size_t start = open + 1; start < key.size();) {
      const std::size_t end = key.find_first_of(",)", start);
      place_.push_back(ParseIndex(Trim(key.substr(start, end - start))).value_or(0));
      start = end + 1;
    }
    if (place_.size() > 2 || std::ranges::count(place_, 0) > 0) {
      Fail("", "expected an entry such as B(4,2) or x0(1), counted from 1");
    }
    return key.substr(0, open);
  }

  // A player's name may have dots of its own.
  void ParsePath(std::string_view key) {
    while (true) {
      std::size_t size = std::min(key.find('.'), key.size());
      for (const std::string& name : players_) {
        if (IsWithin(key, name)) size = std::max(size, name.size());
      }
      path_.emplace_back(key.substr(0, size));
      if (size == 0 || path_.size() > kMaxNesting || path_.back().ends_with(']')) {
        Fail("", "expected a key such as players.pursuer.V, players.0.V or A(1,2)");
      }
      if (size == key.size()) return;
      key.remove_prefix(size + 1);
    }
  }

  std::size_t PlaceInList(const Node& list, const std::string& name, std::size_t size) const {
    const bool players = key_ == "players" && players_.size() == size;
    const auto named = std::ranges::find(players_, name);
    if (players && named != players_.end())
      return static_cast<std::size_t>(named - players_.begin());
    if (const std::optional<std::size_t> index = ParseIndex(name); index && *index < size)
      return *index;
    Fail(list.key(),
         players ? fmt::format("there is no player '{}'{}; the players are {}", name,
                               DidYouMean(name, players_), JoinNames(players_))
                 : fmt::format("expected an index from 0 and below {}, found '{}'", size, name));
  }

  // In a map, a number can only stand for a player.
  std::string NameInMap(const std::string& name) const {
    const std::optional<std::size_t> index = ParseIndex(name);
    const bool by_index =
        index && *index < players_.size() && std::ranges::count(players_, name) == 0;
    return by_index ? players_[*index] : name;
  }

  ValuePointer Make(Kind kind, const char* text = "") const {
    return std::make_shared<const Value>(Value{kind, 0, source_, text});
  }

  // A copy of the node with the value at the path changed. The rest is shared.
  ValuePointer Edit(const Node& node, Path path) {
    if (path.empty()) return place_.empty() ? value_ : node.value();
    if (node.is_list()) return EditList(node, path);
    if (!node.is_map()) {
      Fail(key_, fmt::format("this has no part '{}'; set it as a whole", path[0]));
    }
    Value map = *node.value();
    const std::string name = NameInMap(path[0]);
    key_ = JoinKeys(key_, name);
    auto member = std::ranges::find(map.members, name, &Member::name);
    if (path.size() == 1 && place_.empty() && value_->kind == Kind::kNull) {
      if (member == map.members.end()) Fail(key_, "there is no such key to remove");
      map.members.erase(member);
    } else {
      if (member == map.members.end()) {
        member = map.members.insert(
            member, {name, 0, path.size() > 1 ? Make(Kind::kMap) : Make(Kind::kScalar, "0")});
      }
      member->value = Edit(Node(member->value, key_), path.subspan(1));
    }
    return std::make_shared<const Value>(std::move(map));
  }

  ValuePointer EditList(const Node& node, Path path) {
    const std::vector<Node> items = node.Items();
    const std::size_t place = PlaceInList(node, path[0], items.size());
    key_ = JoinKeys(key_, key_ == "players" ? players_[place] : std::to_string(place));
    Value list{Kind::kList, node.value()->line, node.value()->source};
    for (const Node& item : items) list.members.push_back({"", item.line(), item.value()});
    list.members[place].value = Edit(items[place].WithKey(key_), path.subspan(1));
    return std::make_shared<const Value>(std::move(list));
  }

  Node root_;
  std::shared_ptr<const Source> source_;
  std::vector<std::string> players_;
  std::vector<std::string> path_;
  std::vector<std::size_t> place_;
  ValuePointer value_;
  std::string key_;  // Of the value that Edit has reached.
};

bool Mentions(const Value& value, std::string_view name) {
  const std::string& text = value.text;
  const auto in_word = [&](std::size_t at) {
    return at < text.size() && (IsLetter(text[at]) || IsDigit(text[at]) || text[at] == '_');
  };
  for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos; ++at) {
    if (!in_word(at - 1) && !in_word(at + name.size())) return true;
  }
  return std::ranges::any_of(value.members,
                             [&](const Member& member) { return Mentions(*member.value, name); });
}

// A setting may add a parameter for a formula to use. One that none uses is misspelt.
void CheckNewParameters(const Node& before, const Node& after) {
  const std::optional<Node> parameters = after.Find("parameters");
  if (!parameters) return;
  std::vector<std::string> known;
  if (const std::optional<Node> given = before.Find("parameters"); given && given->is_map()) {
    for (const Member& member : given->value()->members) known.push_back(member.name);
  }
  for (const auto& [name, node] : parameters->Entries()) {
    if (std::ranges::count(known, name) > 0 || Mentions(*after.value(), name)) continue;
    node.Fail(fmt::format("the game has no such parameter{}; {}", DidYouMean(name, known),
                          known.empty() ? "it has none" : "it has " + JoinNames(known)));
  }
}

}  // namespace

EditedGame ApplySettings(const Node& root, const std::vector<std::string>& settings) {
  EditedGame game{root, {}};
  for (const std::string& text : settings) Setting(text, game.root).Apply(game);
  if (!settings.empty()) CheckNewParameters(root, game.root);
  return game;
}

std::vector<std::pair<std::string, Node>> NamedPlayers(const Node& root) {
  std::vector<std::pair<std::string, Node>> players;
  const std::optional<Node> list = root.Find("players");
  if (!list) return players;
  if (!list->is_list()) list->Expected("a list such as [{name: pursuer, B: ...}, ...]");
  for (const Node& player : list->Items()) {
    const std::optional<Node> given = player.Find("name");
    const std::string name = given ? given->Text() : fmt::format("player{}", players.size() + 1);
    players.emplace_back(name, player.WithKey(JoinKeys("players", name)));
  }
  return players;
}

Node NearestNode(const Node& root, const std::string& key) {
  Node node = root;
  for (bool deeper = true; deeper;) {
    std::vector<std::pair<std::string, Node>> children;
    if (node.key() == "players") children = NamedPlayers(root);
    if (node.is_map()) children = node.Entries();
    if (node.key() == "multiplicative_noise" && node.is_list()) {
      for (const Node& item : node.Items()) children.emplace_back("", item);
    }
    deeper = false;
    for (const auto& [name, child] : children) {
      if (name.empty() && node.key().empty()) continue;
      if (IsWithin(key, child.key())) {
        node = child;
        deeper = true;
      }
    }
  }
  return node;
}

}  // namespace lqgame::io
