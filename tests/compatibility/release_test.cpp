// What users wrote for release 1.0 still compiles and runs, unchanged.
#include "support/workplace.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

const std::filesystem::path kRelease = "tests/compatibility/1.0";

struct OldProject : Workplace {
  OldProject() {
    Install();
    Write("game.yaml", ReadFile(SourceDirectory() / kRelease / "game.yaml"));
  }
};

TEST_CASE("The tutorial of 1.0 works as written") {
  CHECK_THAT(OldProject().Follow(kRelease / "tutorial.md"),
             Contains("momentum:beta=") && Contains(kCostOfMainGame) && Contains("Report: "));
}

TEST_CASE("The library examples of 1.0 work as written") {
  CHECK_THAT(OldProject().Follow(kRelease / "library.md"),
             Contains("0.00287155 in [0.00285055, 0.00289961]") && Contains("sampled"));
}

TEST_CASE("The plugin templates of 1.0 build, conform and run") {
  const auto [kind, trial, outcome] = GENERATE(table<std::string, std::string, std::string>({
      {"estimator", "solve game.yaml --estimator my-plugin", "converged"},
      {"controller", "solve game.yaml --controller my-plugin", kCostOfMainGame},
      {"solver", "solve game.yaml --solver my-plugin", kCostOfMainGame},
      {"method", "solve game.yaml --method my-plugin", "played every round"},
      {"stage", "run experiment.yaml", "Report: "},
  }));
  const OldProject project;
  project.Run("cp " + ShellQuote(SourceDirectory() / kRelease / "template") + "/* .\n" + "mv " +
              kind + ".cpp my-plugin.cpp\n" +
              "cmake -S . -B build -DCMAKE_BUILD_TYPE=None && cmake --build build");
  CHECK_THAT(project.Run("lqgame test-plugin build/libmy-plugin.so"), Contains(" 0 failed"));
  CHECK_THAT(project.Run("lqgame " + trial + " --plugin build/libmy-plugin.so"), Contains(outcome));
}

}  // namespace
}  // namespace lqgame::test
