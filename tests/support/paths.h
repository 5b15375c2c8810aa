// Where tests find files and put them.
#pragma once

#include <filesystem>
#include <string>

namespace lqgame::test {

std::filesystem::path SourceDirectory();
std::filesystem::path BuildDirectory();

/// experiments/games/<name>.yaml
std::filesystem::path ShippedGame(const std::string& name);

std::string ReadFile(const std::filesystem::path& file);

/// A new folder, removed with its contents when this object goes.
class TemporaryDirectory {
 public:
  TemporaryDirectory();
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;
  ~TemporaryDirectory();

  const std::filesystem::path& path() const { return path_; }

  /// Writes a file in the folder and returns its path.
  std::filesystem::path Write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

}  // namespace lqgame::test
