#include "pipeline/store.h"

#include <fmt/format.h>

#include <atomic>
#include <cerrno>
#include <fstream>
#include <random>
#include <sstream>

#include "pipeline/record.h"

namespace lqgame::pipeline {

namespace fs = std::filesystem;

std::optional<std::string> TryToRead(const fs::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) return std::nullopt;
  std::ostringstream contents;
  contents << stream.rdbuf();
  return std::move(contents).str();
}

Store::Store(fs::path folder)
    : folder_(std::move(folder)), token_(fmt::format("{:x}", std::random_device()())) {}

// Subfolders keep threads from queueing for one folder's lock.
fs::path Store::PathOf(const std::string& key) const { return folder_ / key.substr(0, 2) / key; }

std::optional<StoredCell> Store::Load(const std::string& key) const {
  const std::optional<std::string> bytes = TryToRead(PathOf(key));
  if (!bytes || bytes->size() < key.size()) return std::nullopt;
  std::string_view body = std::string_view(*bytes).substr(key.size());
  if (!bytes->starts_with(Digest(body))) return std::nullopt;
  StoredCell cell;
  cell.record = TakeField(body);
  cell.result = TakeField(body);
  return cell;
}

// Waiting for the disk would take longer than many a cell. The rename covers a kill, and the digest
// a power cut.
void Store::Save(const std::string& key, const StoredCell& cell) const {
  static std::atomic<unsigned> count = 0;
  std::string body;
  AppendField(body, cell.record);
  AppendField(body, cell.result);
  const fs::path file = PathOf(key);
  const fs::path temporary = fmt::format("{}.{}-{}.tmp", file.string(), token_, count++);
  std::ofstream stream(temporary, std::ios::binary);
  if (!stream) {
    fs::create_directories(file.parent_path());
    stream.open(temporary, std::ios::binary);
  }
  stream << Digest(body) << body;
  stream.close();
  if (!stream) {
    const std::error_code cause(errno, std::generic_category());
    std::error_code ignored;
    fs::remove(temporary, ignored);
    throw std::system_error(cause, "cannot write " + file.string());
  }
  fs::rename(temporary, file);
}

}  // namespace lqgame::pipeline
