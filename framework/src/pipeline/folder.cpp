#include "pipeline/folder.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "io/text.h"
#include "lqgame/interrupt.h"
#include "lqgame/io.h"
#include "pipeline/record.h"
#include "pipeline/store.h"

namespace lqgame::pipeline {
namespace {

namespace fs = std::filesystem;

constexpr const char* kManifest = ".lqgame-files";
constexpr std::size_t kMaxNameLength = 80;

// By name, the digests of what lqgame may have left in that file.
using Manifest = std::map<std::string, std::set<std::string>>;

// Its device and inode, after any links.
std::optional<std::pair<std::uintmax_t, std::uintmax_t>> InodeOf(const fs::path& file) {
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) return std::nullopt;
  return std::pair<std::uintmax_t, std::uintmax_t>(status.st_dev, status.st_ino);
}

bool IsPlain(char c) { return io::IsLetter(c) || io::IsDigit(c) || c == '_'; }

Manifest ReadManifest(const fs::path& folder) {
  Manifest manifest;
  std::istringstream lines(TryToRead(folder / kManifest).value_or(""));
  for (std::string digest, name; lines >> digest >> name;) {
    const bool inside = !name.starts_with('/') && !name.starts_with('.') &&
                        std::ranges::count(name, '/') <= 1 && name.find("/.") == std::string::npos;
    if (inside) manifest[name].insert(digest);
  }
  return manifest;
}

void WriteManifest(const fs::path& folder, const Manifest& manifest) {
  std::string text;
  for (const auto& [name, digests] : manifest) {
    for (const std::string& digest : digests) text += fmt::format("{} {}\n", digest, name);
  }
  WriteFileAtomically(folder / kManifest, text);
}

void CheckOwnership(const fs::path& folder, const Manifest& manifest, const Files& files) {
  for (const auto& [name, contents] : files) {
    if (manifest.contains(name) || !fs::exists(fs::symlink_status(folder / name))) continue;
    throw InputError(
        fmt::format("{} is in the way, and lqgame did not write it; move it, or choose "
                    "another output folder",
                    (folder / name).string()));
  }
}

}  // namespace

std::string FileNamer::Claim(std::string_view wanted, std::string_view also) {
  std::string stem;
  for (const char c : wanted) {
    if (stem.size() == kMaxNameLength) break;
    if (IsPlain(c) || (!stem.empty() && io::IsOneOf(c, also))) {
      stem += c;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  if (stem.empty()) stem = "stage";
  std::string name = stem;
  while (!copies_.try_emplace(io::Lowercase(name), 1).second) {
    name = fmt::format("{}-{}", stem, ++copies_[io::Lowercase(stem)]);
  }
  return name;
}

bool IsSafeEnding(std::string_view ending) {
  return ending.size() <= kMaxNameLength &&
         std::ranges::all_of(ending, [](char c) { return IsPlain(c) || io::IsOneOf(c, ".-"); });
}

OutputFolder::OutputFolder(fs::path folder, const std::vector<fs::path>& inputs)
    : folder_(std::move(folder)) {
  for (const fs::path& input : inputs) {
    if (const auto inode = InodeOf(input)) inputs_.emplace(*inode, input);
  }
}

const fs::path* OutputFolder::AsInput(const fs::path& file) const {
  const auto inode = InodeOf(file);
  const auto found = inode ? inputs_.find(*inode) : inputs_.end();
  return found == inputs_.end() ? nullptr : &found->second;
}

void OutputFolder::CheckAgainstInputs(const Files& files) const {
  const auto check = [&](const std::string& name) {
    if (const fs::path* input = AsInput(folder_ / name)) {
      throw InputError(
          fmt::format("the output {} would overwrite the input {}; choose another "
                      "output folder",
                      (folder_ / name).string(), input->string()));
    }
  };
  check(kManifest);
  for (const auto& [name, contents] : files) check(name);

  // The names of stored cells are not known yet, so no input may be where they go.
  const auto cells = InodeOf(folder_ / kCellsFolder);
  for (const auto& [inode, input] : inputs_) {
    std::error_code ignored;
    if (cells && InodeOf(fs::canonical(input, ignored).parent_path().parent_path()) == cells) {
      throw InputError(
          fmt::format("the input {} is among the stored cells, which a run replaces; "
                      "move it, or choose another output folder",
                      input.string()));
    }
  }
}

void OutputFolder::Prepare(const Files& files) const {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) throw std::system_error(error, "cannot create the folder " + folder_.string());
  const Manifest manifest = ReadManifest(folder_);
  CheckAgainstInputs(files);
  CheckOwnership(folder_, manifest, files);
  WriteManifest(folder_, manifest);
}

std::vector<std::string> OutputFolder::Write(const Files& files) const {
  const Manifest before = ReadManifest(folder_);
  CheckAgainstInputs(files);
  CheckOwnership(folder_, before, files);
  Manifest during = before, after;
  for (const auto& [name, contents] : files) {
    after[name] = {Digest(contents)};
    during[name].insert(*after[name].begin());
  }
  // With both lists in the manifest, a kill at any point leaves every file accounted for.
  WriteManifest(folder_, during);
  for (const auto& [name, contents] : files) {
    CheckInterrupt();
    const fs::path file = folder_ / name;
    if (TryToRead(file) == contents) continue;
    fs::create_directories(file.parent_path());
    WriteFileAtomically(file, contents);
  }
  std::vector<std::string> warnings;
  for (const auto& [name, digests] : before) {
    const fs::path file = folder_ / name;
    const std::optional<std::string> contents =
        files.contains(name) ? std::nullopt : TryToRead(file);
    if (!contents) continue;
    const bool is_input = AsInput(file) != nullptr;
    if (is_input || !digests.contains(Digest(*contents))) {
      warnings.push_back(fmt::format("{} is from an earlier run; it {}, so it is kept",
                                     file.string(),
                                     is_input ? "is an input of this one" : "was edited"));
      continue;
    }
    fs::remove(file);
    // rmdir takes only an empty folder, and never a link to one.
    if (name.find('/') != std::string::npos) rmdir(file.parent_path().c_str());
  }
  WriteManifest(folder_, after);
  return warnings;
}

}  // namespace lqgame::pipeline
