#include "io/atomic_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

namespace lqgame::io {

AtomicFile::AtomicFile(const std::filesystem::path& target) : target_(target) {
  struct stat earlier {};
  const bool exists = stat(target.c_str(), &earlier) == 0;
  if (exists && !S_ISREG(earlier.st_mode)) {
    descriptor_ = open(target.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) Fail(errno);
    return;
  }
  if (exists && access(target.c_str(), W_OK) != 0) Fail(errno);
  if (exists && is_symlink(target)) target_ = canonical(target);

  // The name is random, because ranks on different hosts may share a folder and a process id.
  std::random_device random;
  temporary_ = target_.parent_path() / fmt::format(".lqgame-{:08x}{:08x}.tmp", random(), random());
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) Fail(errno);
  if (exists) fchmod(descriptor_, earlier.st_mode & 0777);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::Write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) Fail(errno);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void AtomicFile::Commit() {
  if (temporary_.empty()) return;
  // Some file systems report a full disk only here.
  if (fsync(descriptor_) != 0 && errno != EINVAL) Fail(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) Fail(errno);
  if (rename(temporary_.c_str(), target_.c_str()) != 0) Fail(errno);
  temporary_.clear();
}

void AtomicFile::Fail(int error) const {
  throw std::system_error(error, std::generic_category(), "cannot write " + target_.string());
}

}  // namespace lqgame::io
