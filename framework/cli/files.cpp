#include "cli/files.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

#include "lqgame/solve.h"

namespace lqgame::cli {
namespace {

namespace fs = std::filesystem;

/// Both paths are relative to the library, which Python loads too. So the build tree or the prefix
/// may move.
fs::path BesideLibrary(const fs::path& in_build_tree, const fs::path& installed) {
  const fs::path folder = LibraryFolder();
  if (fs::exists(folder / in_build_tree)) return fs::canonical(folder / in_build_tree);
  if (fs::exists(folder / installed)) return fs::canonical(folder / installed);
  throw std::runtime_error(fmt::format("{} is missing, so this installation is incomplete",
                                       (folder / installed).lexically_normal().string()));
}

}  // namespace

fs::path LibraryFolder() {
  Dl_info library{};
  dladdr(Version().data(), &library);  // That text lies in the library.
  return fs::canonical(library.dli_fname).parent_path();
}

fs::path ShippedFolder(const fs::path& name) {
  return BesideLibrary("../share/lqgame" / name, LQGAME_DATA_FROM_LIBRARY / name);
}

fs::path PackageFolder() {
  const fs::path config = "lqgameConfig.cmake";
  return BesideLibrary(".." / config, LQGAME_PACKAGE_FROM_LIBRARY / config).parent_path();
}

}  // namespace lqgame::cli
