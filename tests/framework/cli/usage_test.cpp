#include <sstream>

#include "framework/cli/runs.h"

namespace lqgame::test {
namespace {

TEST_CASE("Every command is in the help, and has a help with examples") {
  const std::string command = GENERATE("solve", "certify", "simulate", "check", "run", "reproduce",
                                       "plugins", "new-plugin", "test-plugin");
  CHECK_THAT(RunExpecting(0, {"--help"}).out, Contains("\n  " + command + ' '));
  const ProgramRun help = RunExpecting(0, {command, "--help"});
  CHECK_THAT(help.out,
             Contains("Usage: lqgame " + command) && Contains("Examples:\n  lqgame " + command));
  CHECK(help.err.empty());

  const std::string manual = ReadFile(SourceDirectory() / "docs" / "command-line.md");
  std::istringstream words(help.out);
  for (std::string word; words >> word;) {
    if (!word.starts_with("--")) continue;
    CHECK_THAT(manual, Contains(word.substr(0, word.find_first_of("=.,"))));
  }
}

TEST_CASE("The version is printed") {
  CHECK_THAT(RunExpecting(0, {"--version"}).out, Catch::Matches(R"(lqgame \d+\.\d+\.\d+\n)"));
}

TEST_CASE("A mistake on the command line exits 2 and names it") {
  const std::string game = MainGame();
  CheckBadInput({}, "Commands:");
  CheckBadInput({"slove"}, "'solve'");
  CheckBadInput({"solve"}, "needs GAME");
  CheckBadInput({"solve", game, "extra"}, "'extra'");
  CheckBadInput({"solve", game, "--metod", "lqg"}, "'--method'");
  CheckBadInput({"solve", game, "--method"}, "--method");
  CheckBadInput({"solve", game, "--method", "--json"}, "--method");
  CheckBadInput({"solve", game, "--method", "lqg", "--method", "lqg"}, "more than once");
  CheckBadInput({"solve", game, "--method", "absent"}, "forward-backward");
  CheckBadInput({"solve", game, "--method", "lqg", "--solver", "newton"}, "does not apply");
  CheckBadInput({"solve", game, "--solver", "damped:stride=1"}, "step");
  CheckBadInput({"solve", game, "--solver", "damped:step=2"}, "step");
  CheckBadInput({"solve", game, "--tolerance", "nan"}, "tolerance");
  CheckBadInput({"solve", game, "--max-iterations", "1.5"}, "max_iterations");
  CheckBadInput({"solve", game, "--set", "cost.R.evadr=-3"}, "evader");
  CheckBadInput({"simulate", game, "result.json", "--runs", "many"}, "--runs");
}

TEST_CASE("A bad game file exits 2 with the file, line and key") {
  const TemporaryDirectory folder;
  CheckBadInput({"solve", folder.path() / "absent.yaml"}, "absent.yaml");
  const Words solve = {"solve", folder.Write("bad.yaml",
                                             "A: [[1]]\n"
                                             "W: -1\n"
                                             "players: [{name: one, B: [[1]]}]\n"
                                             "cost: {Q: 1, R: 1}\n")};
  CheckBadInput(solve, "bad.yaml:2");
  CheckBadInput(solve, "W");
}

TEST_CASE("Output that cannot be written exits 1") {
  const ProgramRun full = RunShell(Program() + " solve " + ShellQuote(MainGame()) + " >/dev/full");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, Contains("cannot write to standard output"));

  const TemporaryDirectory folder;
  const std::string file = folder.path() / "absent" / "result.json";
  CHECK_THAT(RunExpecting(1, {"solve", MainGame(), "-o", file}).err, Contains(file));
}

TEST_CASE("A result never replaces the game") {
  const TemporaryDirectory folder;
  const std::string text = ReadFile(MainGame()), game = folder.Write("game.yaml", text);
  CheckBadInput({"solve", game, "-o", game}, "overwrite");
  CHECK(ReadFile(game) == text);
}

TEST_CASE("Progress appears on a terminal and nowhere else") {
  const std::string slow = Program() + " solve " + ShellQuote(MainGame()) +
                           " --method forward-backward --solver faulty:fault=slow --plugin " +
                           ShellQuote(SampleLibrary("misbehaving"));
  const std::string progress = "solving equal-sensors: iteration 1";
  CHECK_THAT(RunShell("TERM=xterm script -qec " + ShellQuote(slow) + " /dev/null").out,
             Contains(progress));
  const ProgramRun piped = RunShell("TERM=xterm " + slow);
  CHECK_THAT(piped.out + piped.err, Contains("equal-sensors") && !Contains(progress));
}

}  // namespace
}  // namespace lqgame::test
