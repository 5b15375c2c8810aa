#include "support/paths.h"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

namespace lqgame::test {

namespace fs = std::filesystem;

fs::path SourceDirectory() { return LQGAME_SOURCE_DIR; }
fs::path BuildDirectory() { return LQGAME_BINARY_DIR; }

fs::path ShippedGame(const std::string& name) {
  return SourceDirectory() / "experiments" / "games" / (name + ".yaml");
}

std::string ReadFile(const fs::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in) throw std::system_error(errno, std::generic_category(), file.string());
  std::ostringstream contents;
  contents << in.rdbuf();
  return contents.str();
}

TemporaryDirectory::TemporaryDirectory() {
  std::string name = (fs::temp_directory_path() / "lqgame-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), name);
  path_ = name;
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path TemporaryDirectory::Write(const std::string& name, const std::string& contents) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << contents;
  return file;
}

}  // namespace lqgame::test
