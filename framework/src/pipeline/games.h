// The key `games` of a stage: game files, games written in place, and families of random games.
#pragma once

#include <memory>

#include "lqgame/game.h"
#include "lqgame/registry.h"
#include "pipeline/sweep.h"

namespace lqgame::pipeline {

class GameList {
 public:
  /// `named_games` holds <name>.yaml for a game that is named without an extension. A trial keeps
  /// the first two seeds of a family, and any that it wants.
  GameList(const io::Node& node, const std::filesystem::path& named_games,
           const std::optional<Trial>& trial, const Registry& registry);

  /// Each member of a random family counts.
  std::size_t size() const { return size_; }
  bool has_random_games() const;

  /// "game", and in a random family "seed".
  Labels LabelsAt(std::size_t index) const;

  /// Applies those settings that concern games. Thread-safe.
  Game Build(std::size_t index, const std::vector<Setting>& settings,
             const Registry& registry) const;

  /// The files that have been read so far: game files, and those that they name.
  std::vector<std::filesystem::path> Files() const;

  /// A line for each entry of the list: its name, and its file or its seeds.
  std::vector<std::string> Describe() const;

 private:
  struct Entry;
  const Entry& EntryAt(std::size_t index) const;

  std::vector<std::shared_ptr<const Entry>> entries_;
  std::size_t size_ = 0;
};

}  // namespace lqgame::pipeline
