// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string_view>

namespace lqgame::io {

/// Writes beside the target and renames on Commit. A device or a pipe is written directly. Every
/// failure throws std::system_error that names the target.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void Write(std::string_view bytes);
  /// For a library that insists on opening the file itself.
  const std::filesystem::path& path() const { return temporary_.empty() ? target_ : temporary_; }
  void Commit();

  [[noreturn]] void Fail(int error) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

}  // namespace lqgame::io
