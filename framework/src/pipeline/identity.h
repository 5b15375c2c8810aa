// What a stored cell depends on. Where some of its code is unknown, it has no identity, and is
// neither stored nor reused.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <tuple>

#include "lqgame/game.h"
#include "lqgame/registry.h"

namespace lqgame::pipeline {

/// By path, the digests of the libraries that a run used.
using Binaries = std::map<std::string, std::string>;

using Identity = std::optional<std::string>;

/// The digest of all the parts, or nothing if one is unknown.
Identity Combine(const std::vector<Identity>& parts);

/// Thread-safe.
class Identities {
 public:
  explicit Identities(const Registry& registry) : registry_(registry) {}

  /// The plugin's options in force, the files that they name, and its code.
  Identity Of(PluginKind kind, const PluginChoice& choice);

  /// The game's numbers, and the code of its model if that is a plugin.
  Identity Of(const Game& game);

  const Binaries& binaries() const { return binaries_; }

 private:
  using Choice = std::tuple<PluginKind, std::string, std::map<std::string, std::string>>;

  Identity Derive(PluginKind kind, const PluginChoice& choice);
  std::string DigestOf(const std::filesystem::path& file, Binaries& known);

  const Registry& registry_;
  std::mutex mutex_;
  Binaries binaries_, option_files_;
  std::map<Choice, Identity> plugins_;
};

}  // namespace lqgame::pipeline
