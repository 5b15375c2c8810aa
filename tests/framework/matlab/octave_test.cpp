// The package +lqgame, under Octave.
#include "support/catch.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame::test {
namespace {

/// Runs a script in an empty folder, and returns what it printed.
std::string RunOctave(const std::string& script) {
  const TemporaryDirectory folder;
  const ProgramRun run =
      RunShell("cd " + ShellQuote(folder.path()) + "; LC_ALL=C.UTF-8 LQGAME_PROGRAM=" + Program() +
               " octave-cli --norc --no-history --path " +
               ShellQuote(SourceDirectory() / "framework/matlab") + " --path " +
               ShellQuote(SourceDirectory() / "tests/framework/matlab") + ' ' +
               ShellQuote(folder.Write("script.m", script)));
  CAPTURE(script, run.out, run.err);
  REQUIRE(run.status == 0);
  return run.out;
}

TEST_CASE("The MATLAB package passes its checks") {
  const std::string check =
      GENERATE("reference_values", "structs", "simulation", "text_stays_text", "failures");
  CHECK(RunOctave("package_checks('" + check + "'); disp('passed')") == "passed\n");
}

TEST_CASE("The MATLAB page works as written") {
  const std::string page = ReadFile(SourceDirectory() / "docs/matlab.md");
  const std::size_t start = page.find('\n', page.find("```matlab"));
  CHECK_THAT(RunOctave(page.substr(start, page.find("```", start) - start)),
             Catch::StartsWith("converged: "));
}

}  // namespace
}  // namespace lqgame::test
