#include "framework/cli/runs.h"

namespace lqgame::test {
namespace {

TEST_CASE("plugins describes every option") {
  CHECK_THAT(RunExpecting(0, {"plugins"}).out,
             Contains("solver anderson") && Contains("method lqg") && Contains("step=0.5"));
  const Json damped = RunForJson({"plugins", "damped"});
  REQUIRE(damped.size() == 1);
  CHECK(damped[0].at("kind") == "solver");
  CHECK(damped[0].at("options").at(0).at("default") == 0.5);
  CHECK(damped[0].at("options").at(0).at("max") == 1);
  CHECK(RunForJson({"plugins", "paper"}).size() == 2);
  CheckBadInput({"plugins", "andersen"}, "anderson");
}

TEST_CASE("A library loads by --plugin or by LQGAME_PLUGIN_PATH") {
  const std::string library = SampleLibrary("working");
  CheckBadInput({"solve", MainGame(), "--solver", "halfway"}, "halfway");
  CheckClose(
      RunForJson({"solve", MainGame(), "--solver", "halfway", "--plugin", library}).at("cost"),
      2.871546210e-3);
  CHECK(RunShell("LQGAME_PLUGIN_PATH=" + ShellQuote(library) + ' ' + Program() + " plugins halfway")
            .status == 0);
}

TEST_CASE("A broken library exits 2") {
  const std::string library = SampleLibrary(GENERATE("other_alignment", "missing_symbol"));
  CheckBadInput({"solve", MainGame(), "--plugin", library}, library);
  CheckBadInput({"test-plugin", library}, library);
}

TEST_CASE("A plugin that throws or returns NaN or wrong sizes fails the solve by name") {
  const std::string kind = GENERATE("estimator", "controller", "solver", "method");
  const std::string fault = GENERATE("throw", "throw-int", "nan", "size", "constructor");
  const std::string horizon = GENERATE("infinite", "5");
  const ProgramRun run =
      RunExpecting(1, {"solve", MainGame(), "--set", "horizon=" + horizon, "--plugin",
                       SampleLibrary("misbehaving"), "--" + kind, "faulty:fault=" + fault});
  CHECK_THAT(run.err, Contains(kind + " 'faulty'"));
}

TEST_CASE("A false claim of convergence is found out") {
  const std::string kind = GENERATE("solver", "method");
  const ProgramRun run = RunLqgame({"solve", MainGame(), "--plugin", SampleLibrary("misbehaving"),
                                    "--" + kind, "faulty:fault=none", "--json"});
  CHECK(run.status != 0);
  CHECK(Json::parse(run.out).at("status") != "converged");
}

TEST_CASE("test-plugin passes a sound library and fails a faulty one") {
  CHECK_THAT(RunExpecting(0, {"test-plugin", SampleLibrary("working")}).out, Contains(" 0 failed"));
  CHECK_THAT(RunExpecting(1, {"test-plugin", SampleLibrary("misbehaving")}).out,
             Contains("FAILED") && Contains("out of luck"));
}

TEST_CASE("new-plugin refuses a bad kind or name, and leaves existing files alone") {
  const TemporaryDirectory folder;
  const std::string fresh = folder.path() / "fresh";
  CheckBadInput({"new-plugin", "solvr", "mine", "-o", fresh}, "solver");
  CheckBadInput({"new-plugin", "solver", "My Solver", "-o", fresh}, "My Solver");
  CheckBadInput({"new-plugin", "solver", "anderson", "-o", fresh}, "exists already");
  CHECK_FALSE(std::filesystem::exists(fresh));

  const std::string work = folder.Write("mine.cpp", "precious");
  CheckBadInput({"new-plugin", "solver", "mine", "-o", folder.path()}, "not an empty folder");
  CHECK(ReadFile(work) == "precious");
}

}  // namespace
}  // namespace lqgame::test
