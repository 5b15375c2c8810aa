// Where the program's own files are.
#pragma once

#include <filesystem>

namespace lqgame::cli {

/// The folder that holds liblqgame.so.
std::filesystem::path LibraryFolder();

/// A folder that comes with the program, in the build tree or under an installed prefix:
/// "experiments/paper", "experiments/games" or "template". Throws if it is missing.
std::filesystem::path ShippedFolder(const std::filesystem::path& name);

/// The folder in which find_package(lqgame) finds this very build.
std::filesystem::path PackageFolder();

}  // namespace lqgame::cli
