// The output folder. A manifest lists what lqgame has written there, so that a later run removes
// its own stale files and touches no others.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lqgame::pipeline {

/// Contents by name.
using Files = std::map<std::string, std::string>;

/// Turns the user's names into ones that are safe, and distinct, on any file system.
class FileNamer {
 public:
  /// A name without an extension, of letters, digits, '-' and '_'.
  std::string Claim(std::string_view wanted);

 private:
  std::set<std::string> taken_;
};

/// Creates the folder. Throws InputError if one of the files would replace one that lqgame did not
/// write, and std::system_error if the folder cannot be written.
void PrepareFolder(const std::filesystem::path& folder, const Files& files);

/// Writes the files, removes those that only earlier runs wrote, and returns any warnings.
std::vector<std::string> WriteFolder(const std::filesystem::path& folder, const Files& files);

}  // namespace lqgame::pipeline
