#include <cstdlib>

#include "lqgame/fixed_point.h"
#include "lqgame/registry.h"
#include "support/catch.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using test::SampleLibrary;

void CheckRefused(const fs::path& library, const std::string& reason) {
  Registry registry;
  registry.Load(SampleLibrary("working"));
  const std::size_t before = registry.List().size();
  CHECK_THROWS_AS(registry.Load(library), InputError);
  CHECK_THROWS_WITH(registry.Load(library), Contains(library.string()) && Contains(reason));
  CHECK(registry.List().size() == before);
}

class PluginPath {
 public:
  explicit PluginPath(const std::string& list) { setenv("LQGAME_PLUGIN_PATH", list.c_str(), 1); }
  ~PluginPath() { unsetenv("LQGAME_PLUGIN_PATH"); }
};

TEST_CASE("A library adds its plugins to one registry, once") {
  Registry registry;
  const std::vector<PluginInfo> plugins = registry.Load(SampleLibrary("working"));
  REQUIRE(plugins.size() == 1);
  CHECK(plugins[0].name == "halfway");
  CHECK(registry.Load(SampleLibrary("working")).size() == 1);
  CHECK(registry.Load(SampleLibrary("misbehaving")).size() == 4);
  CHECK(registry.List().size() == Registry().List().size() + 5);
  CHECK_THROWS_AS(Registry().Find(PluginKind::kSolver, "halfway"), InputError);
}

TEST_CASE("An instance outlives its registry") {
  std::shared_ptr<FixedPointSolver> solver;
  {
    Registry registry;
    registry.Load(SampleLibrary("working"));
    solver = registry.Create<FixedPointSolver>("halfway");
  }
  CHECK(solver->Refusal(3).empty());
}

TEST_CASE("Binaries names every library that a choice runs") {
  Registry registry;
  registry.Load(SampleLibrary("working"));
  const fs::path framework = fs::canonical(test::BuildDirectory() / "lib" / "liblqgame.so");
  CHECK(registry.Binaries(PluginKind::kMethod, "forward-backward") == std::vector{framework});
  CHECK(registry.Binaries(PluginKind::kMethod, "forward-backward:solver=halfway") ==
        std::vector{framework, fs::canonical(SampleLibrary("working"))});
}

TEST_CASE("A mismatched or broken library is refused, and adds nothing") {
  const auto [name, reason] = GENERATE(table<std::string, std::string>({
      {"other_alignment", "Eigen alignment is 64"},
      {"debug_containers", "_GLIBCXX_DEBUG"},
      {"old_strings", "_GLIBCXX_USE_CXX11_ABI=0"},
      {"unrelated", "not an lqgame plugin"},
      {"no_plugins", "registers no plugin"},
      {"duplicate_name", "solver 'halfway' exists already in"},
      {"throwing_description", "lost for words"},
      {"missing_symbol", "NeverDefined"},
      {"absent", "No such file"},
  }));
  CheckRefused(SampleLibrary(name), reason);
}

TEST_CASE("A library of another version is refused") {
  const std::string field = GENERATE("interface version", "Eigen version");
  std::string binary = test::ReadFile(SampleLibrary("working"));
  binary.at(binary.rfind('|' + field + '=') + field.size() + 2) = '9';
  const test::TemporaryDirectory folder;
  CheckRefused(folder.Write("libfuture.so", binary), "its " + field + " is 9");
}

TEST_CASE("A file that is no whole library is refused") {
  const test::TemporaryDirectory folder;
  const std::string binary = test::ReadFile(SampleLibrary("working"));
  CheckRefused(folder.Write("half.so", binary.substr(0, binary.size() / 2)), "cut short");
  CheckRefused(folder.Write("empty.so", ""), "not a shared library");
  CheckRefused(folder.Write("text.so", std::string(500, 'x')), "not a shared library");
  CheckRefused(folder.path(), "folder");
}

TEST_CASE("LQGAME_PLUGIN_PATH lists libraries and folders") {
  const test::TemporaryDirectory folder;
  fs::copy_file(SampleLibrary("working"), folder.path() / "libworking.so");
  folder.Write("notes.txt", "not a library");
  Registry registry;
  SECTION("that load") {
    const PluginPath path(folder.path().string() + "::" + SampleLibrary("misbehaving").string());
    registry.LoadFromEnvironment();
    CHECK(registry.List().size() == Registry().List().size() + 5);
  }
  SECTION("and one that is missing is an error") {
    const PluginPath path(folder.path() / "absent");
    CHECK_THROWS_WITH(registry.LoadFromEnvironment(),
                      Contains("LQGAME_PLUGIN_PATH") && Contains("absent"));
  }
}

}  // namespace
}  // namespace lqgame
