#include "io/atomic_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/files.h"

namespace lqgame {
namespace io {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;  // As in the kernel.

fs::path FolderOf(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

// A link such as /proc/self/fd/1 stands for an open file, with its position and its append flag.
// The name that it shows is no substitute.
bool IsDescriptorLink(const fs::path& file) {
  struct statfs system {};
  std::error_code absent;
  return fs::is_symlink(file, absent) && statfs(FolderOf(file).c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

// Stops at a descriptor, and after too many links, on which opening then fails.
fs::path FollowLinks(fs::path file) {
  std::error_code absent;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(file, absent) && !IsDescriptorLink(file); ++i) {
    file = file.parent_path() / fs::read_symlink(file);
  }
  return file;
}

bool IsWrittenDirectly(const fs::path& destination) {
  struct stat status {};
  return lstat(destination.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

int OpenDirectly(const fs::path& destination) {
  std::error_code absent;
  if (fs::equivalent(FolderOf(destination), "/proc/self/fd", absent)) {
    return fcntl(std::stoi(destination.filename()), F_DUPFD_CLOEXEC, 0);
  }
  return open(destination.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
}

bool IsStandardOutput(int descriptor) {
  struct stat ours {};
  struct stat standard {};
  return fstat(descriptor, &ours) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
         ours.st_dev == standard.st_dev && ours.st_ino == standard.st_ino;
}

}  // namespace

AtomicFile::AtomicFile(fs::path target)
    : target_(std::move(target)), destination_(FollowLinks(target_)) {
  if (IsWrittenDirectly(destination_)) {
    descriptor_ = OpenDirectly(destination_);
    if (descriptor_ < 0) Fail(errno);
    return;
  }
  struct stat earlier {};
  const bool exists = stat(destination_.c_str(), &earlier) == 0;
  if (exists && access(destination_.c_str(), W_OK) != 0) Fail(errno);

  // The name is random, because ranks on different hosts may share a folder and a process id.
  std::random_device random;
  temporary_ = FolderOf(destination_) / fmt::format(".lqgame-{:08x}{:08x}.tmp", random(), random());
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
    const int error = written < 0 ? errno : 0;
    if (error == 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (error == EPIPE && IsStandardOutput(descriptor_)) {
      return;  // A reader such as head has seen enough.
    } else if (error == EAGAIN) {
      pollfd ready = {.fd = descriptor_, .events = POLLOUT};  // It was inherited as non-blocking.
      poll(&ready, 1, -1);
    } else if (error != EINTR) {
      Fail(error);
    }
  }
  // The disk starts now on what Commit will wait for. That reports any failure.
  if (!temporary_.empty()) sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

void AtomicFile::Commit() {
  if (temporary_.empty()) return;
  // Some file systems report a full disk only here.
  if (fsync(descriptor_) != 0 && errno != EINVAL) Fail(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) Fail(errno);
  if (rename(temporary_.c_str(), destination_.c_str()) != 0) Fail(errno);
  temporary_.clear();
}

void AtomicFile::Fail(int error) const {
  throw std::system_error(error, std::generic_category(), "cannot write " + target_.string());
}

}  // namespace io

void CheckOutput(const std::filesystem::path& file,
                 const std::vector<std::filesystem::path>& inputs) {
  std::error_code absent;
  for (const std::filesystem::path& input : inputs) {
    if (std::filesystem::is_regular_file(input, absent) && equivalent(file, input, absent)) {
      throw InputError(
          fmt::format("the output {} would overwrite the input {}", file.string(), input.string()));
    }
  }
  // Opening a pipe waits for its reader, and closing it again would end that reader's input.
  if (std::filesystem::is_fifo(file, absent)) return;
  // Permissions do not tell of a read-only or special file system. Trying does.
  const io::AtomicFile trial(file);
}

}  // namespace lqgame
