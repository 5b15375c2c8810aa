#include "pipeline/folder.h"

#include <fmt/format.h>

#include <sstream>

#include "io/text.h"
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

Manifest ReadManifest(const fs::path& folder) {
  Manifest manifest;
  std::istringstream lines(TryToRead(folder / kManifest).value_or(""));
  for (std::string digest, name; lines >> digest >> name;) {
    if (name.find('/') == std::string::npos) manifest[name].insert(digest);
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

std::string FileNamer::Claim(std::string_view wanted) {
  std::string stem;
  for (const char c : wanted) {
    if (stem.size() == kMaxNameLength) break;
    if (io::IsLetter(c) || io::IsDigit(c) || c == '_') {
      stem += c;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  if (stem.empty()) stem = "stage";
  std::string name = stem;
  for (int copy = 2; !taken_.insert(io::Lowercase(name)).second; ++copy) {
    name = fmt::format("{}-{}", stem, copy);
  }
  return name;
}

void PrepareFolder(const fs::path& folder, const Files& files) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw std::system_error(error, "cannot create the folder " + folder.string());
  const Manifest manifest = ReadManifest(folder);
  CheckOwnership(folder, manifest, files);
  WriteManifest(folder, manifest);
}

std::vector<std::string> WriteFolder(const fs::path& folder, const Files& files) {
  const Manifest before = ReadManifest(folder);
  CheckOwnership(folder, before, files);
  Manifest during = before, after;
  for (const auto& [name, contents] : files) {
    after[name] = {Digest(contents)};
    during[name].insert(*after[name].begin());
  }
  // With both lists in the manifest, a kill at any point leaves every file accounted for.
  WriteManifest(folder, during);
  for (const auto& [name, contents] : files) {
    if (TryToRead(folder / name) != contents) WriteFileAtomically(folder / name, contents);
  }
  std::vector<std::string> warnings;
  for (const auto& [name, digests] : before) {
    if (files.contains(name)) continue;
    const std::optional<std::string> contents = TryToRead(folder / name);
    if (contents && digests.contains(Digest(*contents))) {
      fs::remove(folder / name);
    } else if (contents) {
      warnings.push_back(fmt::format("{} is from an earlier run; it was edited, so it is kept",
                                     (folder / name).string()));
    }
  }
  WriteManifest(folder, after);
  return warnings;
}

}  // namespace lqgame::pipeline
