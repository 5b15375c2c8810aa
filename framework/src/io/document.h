// A YAML or JSON file as an immutable tree that knows where each of its values came from.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/array.h"
#include "io/text.h"

namespace lqgame::io {

/// The newest format of game, result and experiment files.
inline constexpr int kFormat = 1;

inline constexpr std::uintmax_t kMaxYamlBytes = 32 * kMiB;
inline constexpr std::uintmax_t kMaxJsonBytes = 256 * kMiB;
inline constexpr std::size_t kMaxNesting = 64;
/// What aliases may add to a document, counted in values.
inline constexpr std::size_t kMaxAliasExpansion = 10'000'000;

struct Source {
  std::string name;               ///< In messages.
  std::filesystem::path folder;   ///< Where the files that it names are.
  bool is_setting = false;        ///< A setting has no lines.
  bool guessed_encoding = false;  ///< It is not Unicode, and was read as Windows-1252.
};

struct Value;
using ValuePointer = std::shared_ptr<const Value>;

/// An entry of a map or, without a name, an item of a list.
struct Member {
  std::string name;
  int line = 0;
  ValuePointer value;
};

/// What a tree is made of. Read it through Node.
struct Value {
  enum class Kind { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  int line = 0;  ///< From 1, or 0 in a file without lines.
  std::shared_ptr<const Source> source;
  std::string text;
  std::vector<Member> members;
  /// Stands in for the members of a rectangular list of numbers, in a twentieth of the memory.
  std::optional<Array> packed;
  /// If YAML folded the lines of `text` into one, they as written: a formula's rows need them.
  std::string lines = {};
};

/// A value and the way to it. Cheap to copy and safe to share between threads. Asking a node for
/// what it is not throws InputError as Fail does, saying what was expected.
class Node {
 public:
  explicit Node(ValuePointer value, std::string key = "", int line = 0);

  bool is_null() const { return value_->kind == Value::Kind::kNull; }
  bool is_scalar() const { return value_->kind == Value::Kind::kScalar; }
  bool is_list() const { return value_->kind == Value::Kind::kList; }
  bool is_map() const { return value_->kind == Value::Kind::kMap; }

  /// The path from the root, such as "players.0.B".
  const std::string& key() const { return key_; }
  int line() const { return line_; }
  const Source& source() const { return *value_->source; }
  const ValuePointer& value() const { return value_; }
  Node WithKey(std::string key) const { return Node(value_, std::move(key), line_); }

  /// Any scalar, as it was written. An unquoted MATLAB or NumPy matrix is a scalar too.
  const std::string& Text() const;
  /// Finite.
  double Number() const;
  /// Also takes 1e3 and 10.0.
  std::int64_t Integer(std::int64_t min, std::int64_t max) const;
  bool Flag() const;

  std::vector<Node> Items() const;
  /// In the order of the file.
  std::vector<std::pair<std::string, Node>> Entries() const;
  std::optional<Node> Find(std::string_view name) const;
  /// Throws if the key is missing.
  Node At(std::string_view name) const;
  /// Throws at the first key that is not among `known`, and suggests the nearest.
  void CheckKeys(const std::vector<std::string>& known) const;

  /// One line of YAML that reads back as this value, such as the right side of a setting.
  std::string ToYaml() const;

  /// Throws InputError with this key and the text "file:line: key: message".
  [[noreturn]] void Fail(const std::string& message) const;
  /// Fails with "expected <what>, found <this>".
  [[noreturn]] void Expected(std::string_view what) const;

 private:
  Node Child(const Member& member, std::string_view name) const;

  ValuePointer value_;
  std::string key_;
  int line_;
};

/// Reads YAML or JSON in any encoding. Throws InputError on a syntax error, a repeated key, a
/// second document, or a file past the limits. Aliases and merge keys are resolved.
Node ReadDocument(const std::filesystem::path& file, std::uintmax_t max_bytes = kMaxJsonBytes);
Node ParseDocument(std::string_view bytes, const std::filesystem::path& origin);

/// Refuses a file whose `format` key is newer than kFormat. Call it before CheckKeys.
void CheckFormat(const Node& root);

/// Throws InputError with this key and the text "file:line: key: message".
[[noreturn]] void FailAt(const Source& source, int line, const std::string& key,
                         const std::string& message);

std::string JoinKeys(std::string_view parent, std::string_view child);

}  // namespace lqgame::io
