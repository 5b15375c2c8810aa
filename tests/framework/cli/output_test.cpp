// What -o may write, and where.
#include <sys/stat.h>

#include "framework/cli/runs.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;

constexpr const char* kGameWithFiles = R"(
name: "H∞ duel, γ = 2"
A: [[0.5, 0.1], [0, 0.5]]
W: 1
players: [{name: p, B: {file: model.mat, variable: B}, C: {file: C.csv}, V: 1}]
cost: {Q: 1, R: 1}
)";

/// A folder with a game that reads two more files, and its result.
struct Study : TemporaryDirectory {
  Study() {
    const fs::path model = SourceDirectory() / "tests/framework/io/data/matrices/v5.mat";
    fs::copy_file(model, path() / "model.mat");
    Write("game.yaml", kGameWithFiles);
    Write("C.csv", "1,0\n");
    Write("x0", "1,0\n");
    REQUIRE(Run("lqgame solve game.yaml -o result.json").status == 0);
  }

  ProgramRun Run(const std::string& script) const {
    return RunShell("cd " + ShellQuote(path()) + "; lqgame() { " + Program() + " \"$@\"; }\n" +
                    script);
  }

  std::string Read(const std::string& name) const { return ReadFile(path() / name); }
};

TEST_CASE("No output replaces an input, by any path or link") {
  const auto [script, input] = GENERATE(table<std::string, std::string>({
      {"lqgame solve game.yaml -o model.mat", "model.mat"},
      {"mkdir d; lqgame solve game.yaml -o d/../model.mat", "model.mat"},
      {"ln -s model.mat soft.mat; lqgame solve game.yaml -o soft.mat", "model.mat"},
      {"ln game.yaml hard.json; lqgame solve game.yaml -o hard.json", "game.yaml"},
      {"lqgame solve game.yaml -o /dev/stdout >> game.yaml", "game.yaml"},
      {"lqgame solve game.yaml --set 'x0={file: x0}' -o x0", "x0"},
      {"lqgame certify game.yaml result.json --save-response p -o model.mat", "model.mat"},
      {"lqgame certify game.yaml result.json --save-response p -o result.json", "result.json"},
      {"lqgame simulate game.yaml result.json -o C.csv", "C.csv"},
  }));
  const Study study;
  const std::string before = study.Read(input);
  const ProgramRun run = study.Run(script);
  CAPTURE(script, run.err);
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("would overwrite the input"));
  CHECK((study.Read(input) == before));
}

TEST_CASE("An open descriptor is written where it stands") {
  const std::string redirection =
      GENERATE("-o /dev/stdout >> log", "-o /dev/fd/3 3>> log", "-o link.json >> log");
  const Study study;
  study.Write("log", "earlier\n");
  fs::create_symlink("/dev/stdout", study.path() / "link.json");
  CHECK(study.Run("lqgame solve game.yaml " + redirection).status == 0);
  CHECK_THAT(study.Read("log"), Catch::StartsWith("earlier\n") && Contains("\"strategies\""));
}

TEST_CASE("A FIFO gets the whole result, and stays a FIFO") {
  const std::string extension = GENERATE(".json", ".mat");
  const Study study;
  const fs::path fifo = study.path() / ("fifo" + extension);
  REQUIRE(mkfifo(fifo.c_str(), 0600) == 0);
  const ProgramRun run = study.Run("set -e; x=" + extension + R"(
      timeout 60 cat fifo$x > copy$x &
      lqgame solve game.yaml -o fifo$x
      wait
      lqgame certify game.yaml copy$x)");
  CAPTURE(run.err);
  CHECK(run.status == 0);
  CHECK(fs::is_fifo(fifo));
}

TEST_CASE("A link to a file that does not exist yet stays a link") {
  const Study study;
  const ProgramRun run = study.Run(R"(set -e; mkdir a b
      ln -s ../b/later.json a/first.json; ln -s a/first.json link.json
      lqgame solve game.yaml -o link.json)");
  CHECK(run.status == 0);
  CHECK(fs::is_symlink(study.path() / "link.json"));
  CHECK(Json::parse(study.Read("b/later.json")).at("status") == "converged");
  CHECK(study.Run("ln -s loop loop; lqgame solve game.yaml -o loop").status == 1);
}

TEST_CASE("A closed pipe ends quietly, and a full disk does not") {
  const Study study;
  // The result is far longer than a pipe holds.
  const std::string solve = "lqgame solve game.yaml --set horizon=3000 ";
  for (const char* flags : {"--json -o saved.json", "-o /dev/stdout"}) {
    const ProgramRun run = study.Run("{ " + solve + flags + "; echo $? > status; } | head -c 1");
    CHECK(run.err.empty());
    CHECK(study.Read("status") == "0\n");
  }
  CHECK(Json::parse(study.Read("saved.json")).at("status") == "converged");
  CHECK(study.Run(solve + "--json > /dev/full").status == 1);
}

TEST_CASE("An extension that a command does not write is refused") {
  const Study study;
  const auto refusal = [&study](const std::string& script) {
    const ProgramRun run = study.Run(script);
    CHECK(run.status == 2);
    return run.err;
  };
  CHECK_THAT(refusal("lqgame solve game.yaml -o r.csv"), Contains(".json, .mat"));
  CHECK_THAT(refusal("lqgame certify game.yaml result.json --save-response p -o r.csv"),
             Contains(".json, .mat"));
  CHECK_THAT(refusal("lqgame simulate game.yaml result.json -o r.mat"), Contains(".csv"));
  CHECK_FALSE(fs::exists(study.path() / "r.csv"));
  CHECK(study.Run("lqgame solve game.yaml -o R.JSON && lqgame solve game.yaml -o r").status == 0);
}

TEST_CASE("A .mat result holds text beyond ASCII as UTF-16") {
  using namespace std::string_literals;
  const Study study;
  CHECK(study.Run("lqgame solve game.yaml -o r.mat").status == 0);
  CHECK(study.Read("r.mat").find("H\0\x1E\x22 \0d\0"s) != std::string::npos);
  // Another name for the game would be a warning.
  CHECK(study.Run("lqgame certify game.yaml r.mat").err.empty());
}

TEST_CASE("A command takes a shipped game by its name, unless a file has that name") {
  const Study study;
  CHECK_THAT(study.Run("lqgame solve equal-sensors").out, Contains("2.871546"));
  CHECK_THAT(study.Run("lqgame check equal-sensor").err, Contains("did you mean 'equal-sensors'"));
  CHECK_THAT(study.Run("cp game.yaml equal-sensors; lqgame solve equal-sensors").out,
             Contains("duel"));
}

}  // namespace
}  // namespace lqgame::test
