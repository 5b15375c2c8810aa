// Finished cells on disk, one file each, named by the digest of all that went into them.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace lqgame::pipeline {

/// The contents of a file, or nothing if it cannot be read.
std::optional<std::string> TryToRead(const std::filesystem::path& file);

struct StoredCell {
  std::string record;  ///< Encoded.
  std::string result;  ///< JSON. It is kept only for the cells that later stages read.
};

/// Any number of threads and processes may share a store.
class Store {
 public:
  explicit Store(std::filesystem::path folder);

  /// Nothing if the cell is absent or damaged.
  std::optional<StoredCell> Load(const std::string& key) const;

  /// Throws std::system_error if it cannot.
  void Save(const std::string& key, const StoredCell& cell) const;

 private:
  std::filesystem::path PathOf(const std::string& key) const;

  std::filesystem::path folder_;
  std::string token_;  // Keeps this process's temporary files apart from those of others.
};

}  // namespace lqgame::pipeline
