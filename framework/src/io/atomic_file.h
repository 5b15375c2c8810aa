// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string_view>

namespace lqgame::io {

/// Writes beside the target and renames on Commit. A link stays a link, even if what it names does
/// not exist yet. A device, a pipe or an open descriptor such as /dev/stdout is written directly.
/// Every failure throws std::system_error that names the target.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void Write(std::string_view bytes);
  /// For a library that insists on opening the file itself. Empty if the target is written
  /// directly.
  const std::filesystem::path& temporary() const { return temporary_; }
  void Commit();

  [[noreturn]] void Fail(int error) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path destination_;  ///< The target, after its links.
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

}  // namespace lqgame::io
