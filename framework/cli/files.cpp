#include "cli/files.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <system_error>

#include "cli/command.h"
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

void CheckWritable(const fs::path& file, const std::vector<std::string>& inputs) {
  std::error_code absent;
  for (const std::string& input : inputs) {
    if (fs::equivalent(file, input, absent)) {
      throw UsageError(fmt::format("the output would overwrite the input {}", input));
    }
  }
  const auto failure = [&file](int error) {
    return std::system_error(error, std::generic_category(), "cannot write " + file.string());
  };
  const fs::file_status status = fs::status(file, absent);
  if (fs::is_directory(status)) throw failure(EISDIR);
  if (fs::is_other(status)) return;  // A pipe or a device has no need of its folder.

  // Permissions do not tell of a read-only or special file system. Trying does.
  std::string trial = (file.parent_path() / ".lqgame-XXXXXX").string();
  const int descriptor = mkstemp(trial.data());
  if (descriptor < 0) throw failure(errno);
  close(descriptor);
  unlink(trial.c_str());
}

}  // namespace lqgame::cli
