// Each layer of the library uses only those before it, and the rest see only its public headers.
#include <map>
#include <set>
#include <sstream>

#include "support/catch.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> OutputWords(const std::string& script) {
  std::istringstream text(RunShell("cd " + ShellQuote(SourceDirectory()) + "; " + script).out);
  std::vector<std::string> words;
  for (std::string word; text >> word;) words.push_back(word);
  return words;
}

/// In the order of the build file.
std::vector<std::string> Layers() {
  std::vector<std::string> layers =
      OutputWords(R"(sed -nE 's/^lqgame_add_part\(([a-z]+) .*/\1/p' framework/CMakeLists.txt)");
  REQUIRE(layers.size() > 5);
  return layers;
}

/// The first folder of each path that the files under `folder` include in quotes.
std::vector<std::string> IncludedFolders(const std::string& folder) {
  std::vector<std::string> folders = OutputWords(
      "grep -rh '^#include \"' " + folder + R"( | sed -nE 's|[^"]*"([^/]*)/.*|\1|p' | sort -u)");
  REQUIRE_FALSE(folders.empty());
  return folders;
}

/// The names of one type, in nm's letters, in the objects of a layer.
std::vector<std::string> Symbols(const std::string& layer, const std::string& types) {
  const fs::path objects = BuildDirectory() / "tests/objects" / (layer + ".txt");
  return OutputWords("xargs -d '\\n' nm -P <" + ShellQuote(objects) + " | awk '$2 ~ /[" + types +
                     "]/ { print $1 }'");
}

TEST_CASE("A layer includes the private headers of earlier layers only") {
  std::set<std::string> allowed = {"lqgame", "modules"};
  for (const std::string& layer : Layers()) {
    allowed.insert(layer);
    for (const std::string& folder : IncludedFolders("framework/src/" + layer)) {
      CAPTURE(layer, folder);
      CHECK(allowed.contains(folder));
    }
  }
}

TEST_CASE("A layer calls no function of a later layer") {
  const std::vector<std::string> layers = Layers();
  std::map<std::string, std::string> defined_later;
  for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
    std::vector<std::string> faults;
    for (const std::string& symbol : Symbols(*layer, "U")) {
      if (defined_later.contains(symbol)) faults.push_back(defined_later[symbol] + ": " + symbol);
    }
    CAPTURE(*layer);
    CHECK(faults == std::vector<std::string>());
    const std::vector<std::string> defined = Symbols(*layer, "TDBR");
    CHECK_FALSE(defined.empty());
    for (const std::string& symbol : defined) defined_later[symbol] = *layer;
  }
}

TEST_CASE("The public headers, the command line and the plugins include no private header") {
  CHECK(IncludedFolders("framework/include") == std::vector<std::string>{"lqgame"});
  CHECK(IncludedFolders("framework/cli") == std::vector<std::string>{"cli", "lqgame"});
  for (const std::string& folder : IncludedFolders("plugins")) {
    CAPTURE(folder);
    CHECK((folder == "lqgame" ||
           (folder != ".." && fs::is_directory(SourceDirectory() / "plugins" / folder))));
  }
}

}  // namespace
}  // namespace lqgame::test
