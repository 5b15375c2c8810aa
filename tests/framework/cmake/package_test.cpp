// lqgame as others receive it: installed, as a .deb, or through FetchContent.
#include "support/workplace.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

/// Scaffolds a plugin and runs the commands that this prints. Returns what those printed.
std::string ScaffoldAndTry(const Workplace& workplace, const std::string& program,
                           const std::string& kind) {
  const std::string advice = workplace.Run(program + " new-plugin " + kind + " mine -o 'my work'");
  std::string printed = workplace.Run(advice.substr(advice.find("\n\n")));
  CHECK_THAT(printed, Contains(kind + " mine\n") && Contains(" 0 failed"));
  return printed;
}

TEST_CASE("The installed program scaffolds a working plugin of each kind") {
  const auto [kind, outcome] = GENERATE(table<std::string, std::string>({
      {"estimator", "converged"},
      {"controller", kCostOfMainGame},
      {"solver", kCostOfMainGame},
      {"method", "played every round"},
      {"stage", "Report: "},
  }));
  const Workplace workplace;
  workplace.Install();
  CHECK_THAT(ScaffoldAndTry(workplace, "lqgame", kind), Contains(outcome));
  CHECK_THAT(ReadFile(workplace.path() / "my work" / "build" / "CMakeCache.txt"),
             !Contains(BuildDirectory().string()));
}

TEST_CASE("A plugin builds against the build tree, with nothing installed") {
  CHECK_THAT(ScaffoldAndTry(Workplace(), Program(), "solver"), Contains(kCostOfMainGame));
}

TEST_CASE("The tutorial works as written") {
  const Workplace workplace;
  workplace.Install();
  CHECK_THAT(workplace.Follow("docs/tutorial.md"),
             Contains("momentum:beta=") && Contains(kCostOfMainGame) && Contains("Report: "));
}

TEST_CASE("The programs of the library page work as written") {
  const Workplace workplace;
  workplace.Install();
  workplace.Write("game.yaml", ReadFile(ShippedGame("equal-sensors")));
  CHECK_THAT(workplace.Follow("docs/library.md"),
             Contains("0.00287155 in [0.00285055, 0.00289961]") && Contains("sampled"));
}

TEST_CASE("The Debian package names its dependencies and reproduces the paper") {
  const Workplace workplace;
  workplace.Run("cpack --config " + ShellQuote(BuildDirectory() / "CPackConfig.cmake") +
                " -B \"$PWD\"");
  CHECK_THAT(workplace.Run("dpkg-deb --field lqgame_*.deb Depends"),
             Contains("libeigen3-dev") && Contains("libyaml-cpp") && Contains("libmatio") &&
                 Contains("libhdf5") && Contains("libopenblas") &&
                 Contains("libboost-program-options"));
  CHECK_THAT(workplace.Run("dpkg-deb --extract lqgame_*.deb root; mkdir elsewhere; cd elsewhere\n"
                           "../root/usr/bin/lqgame reproduce"),
             Contains("2.872e-") && Contains("Report: "));
}

// Hidden, since it compiles the library again. It takes the last commit, not the working tree.
TEST_CASE("A program built through FetchContent solves a game", "[.fetch]") {
  const Workplace workplace;
  const std::string page = ReadFile(SourceDirectory() / "docs" / "library.md");
  const auto block = [&page](const std::string& start) {
    const std::size_t at = page.find(start);
    return page.substr(at, page.find("```", at) - at);
  };
  workplace.Write("main.cpp", block("// main.cpp"));
  workplace.Write("CMakeLists.txt",
                  "cmake_minimum_required(VERSION 3.25)\nproject(study LANGUAGES CXX)\n" +
                      block("include(FetchContent)") +
                      "add_executable(study main.cpp)\n"
                      "target_link_libraries(study PRIVATE lqgame::lqgame)\n");
  workplace.Write("game.yaml", ReadFile(ShippedGame("equal-sensors")));
  const std::string checkout = ShellQuote(SourceDirectory());
  CHECK_THAT(workplace.Run("git init -q -b main --bare origin.git\n"
                           "git -C origin.git fetch -q " +
                           checkout + " HEAD:main\n" +
                           "cmake -S . -B build -DLQGAME_URL=\"file://$PWD/origin.git\"\n"
                           "cmake --build build --target study --parallel 2\n"
                           "build/study"),
             Contains("0.00287155"));
}

}  // namespace
}  // namespace lqgame::test
