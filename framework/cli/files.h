// Where the program's own files are, and whether it can write the user's.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lqgame::cli {

/// The folder that holds liblqgame.so.
std::filesystem::path LibraryFolder();

/// A folder that comes with the program, in the build tree or under an installed prefix:
/// "experiments/paper", "experiments/games" or "template". Throws if it is missing.
std::filesystem::path ShippedFolder(const std::filesystem::path& name);

/// The folder in which find_package(lqgame) finds this very build.
std::filesystem::path PackageFolder();

/// To be called before long work. Throws std::system_error if `file` could not be written, and
/// UsageError if it is one of the `inputs`.
void CheckWritable(const std::filesystem::path& file, const std::vector<std::string>& inputs);

}  // namespace lqgame::cli
