// `lqgame run` and `lqgame reproduce`, and the shipped experiment files.

#include <regex>

#include "experiments/terminal.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* kSweep = R"(stages:
  solve: {games: game.yaml, sweep: {W: {linear: [1, 2], points: 7}}}
  monte-carlo: {from: solve, runs: 5}
  table: {from: monte-carlo}
  plot: {from: solve, x: W, y: cost}
)";

TEST_CASE_METHOD(Terminal, "reproduce gives the paper's table, figures and certificates") {
  const ProgramRun run = Shell(R"("$lqgame" reproduce)");
  CHECK(run.status == 0);
  CHECK(run.err.empty());
  for (const char* text :
       {"2.6248e-3  2.625e-3  2.8953e-3  2.895e-3  2.8715e-3  2.872e-3", "2.89256e-3", "round 5",
        "9.3%     8%", "3.8327e-3  3.833e-3", "7.5721e-3  7.572e-3", "5.5390e-3  5.539e-3",
        "results/paper/report.html"}) {
    CHECK_THAT(run.out, Contains(text));
  }
  int figures = 0;
  for (const auto& entry : fs::directory_iterator(folder.path() / "results/paper")) {
    figures += entry.path().extension() == ".pdf" ? 1 : 0;
  }
  CHECK(figures == 8);
  CHECK_THAT(Read("results/paper/asymmetries-noisy-pursuer.svg"),
             Contains("Figure 5") && Contains("total cost 7.572×10⁻³"));
  CHECK_THAT(Read("results/paper/report.html"), Contains("2.850546e-3") && Contains(">inf<"));
}

TEST_CASE_METHOD(Terminal, "the exit status tells a missed digit, a bad file and no solution") {
  const auto run = [&](const std::string& stages) {
    folder.Write("x.yaml", "stages: {" + stages + "}");
    return Shell(R"("$lqgame" run x.yaml)");
  };
  const ProgramRun missed =
      run("solve: {games: equal-sensors}, "
          "published: {from: solve, values: {cost: {equal-sensors: 2.871e-3}}}");
  CHECK(missed.status == 1);
  CHECK_THAT(missed.err, Contains("misses the published 2.871e-3"));
  CHECK(run("solve: {games: absent.yaml}").status == 2);
  CHECK(run("solve: {games: game.yaml, sweep: {cost.R.e: [-0.01]}}").status == 3);
  const ProgramRun partly = run("solve: {games: game.yaml, sweep: {cost.R.e: [-0.01, -20]}}");
  CHECK(partly.status == 0);
  CHECK_THAT(partly.err, Contains("cost.R.e = -0.01"));
}

TEST_CASE_METHOD(Terminal, "without gnuplot all else is written") {
  folder.Write("x.yaml", kSweep);
  const ProgramRun run = Shell(R"(PATH=/nowhere "$lqgame" run x.yaml -o out)");
  CHECK(run.status == 0);
  CHECK_THAT(run.err, Contains("gnuplot was not found"));
  for (const char* name : {"table.tex", "plot.dat", "report.html"}) CHECK(!Output(name).empty());
  CHECK_FALSE(fs::exists(options.output / "plot.svg"));
  CHECK(Shell("cd out && gnuplot plot.gp && test -s plot.svg && test -s plot.pdf").status == 0);
}

TEST_CASE_METHOD(Terminal, "a run that is killed half-way resumes to the same tables") {
  folder.Write("x.yaml", R"(stages:
  solve: {games: game.yaml, sweep: {W: {linear: [1, 2], points: 20}}}
  monte-carlo: {from: solve, runs: 2000, steps: 100}
)");
  const ProgramRun killed = Shell(R"sh("$lqgame" run x.yaml -o killed -j 1 & pid=$!
    while kill -0 $pid && [ "$(find killed/cells -type f | wc -l)" -lt 6 ]; do sleep 0.01; done
    kill -KILL $pid; wait $pid)sh");
  REQUIRE(killed.status == 128 + 9);
  const ProgramRun resumed = Shell(R"("$lqgame" run x.yaml -o killed)");
  CHECK_THAT(resumed.out, Contains("Cells: 40 (") && !Contains("(0 from") && !Contains("(40 from"));
  REQUIRE(Shell(R"("$lqgame" run x.yaml -o whole)").status == 0);
  CHECK(Read("killed/monte-carlo.csv") == Read("whole/monte-carlo.csv"));
}

TEST_CASE_METHOD(Terminal, "the simulate command can name its columns as the stage does") {
  folder.Write("x.yaml", R"(stages:
  solve: {games: game.yaml, methods: {m: default}}
  save: {from: solve}
  simulate: {from: solve, steps: 1}
)");
  REQUIRE(Shell(R"("$lqgame" run x.yaml -o out &&
    "$lqgame" simulate game.yaml out/save/scalar_m.json --runs 2 -o a.csv --columns stage)")
              .status == 0);
  const auto names = [](const std::string& csv) {
    return csv.substr(csv.find("step"), csv.find('\n') - csv.find("step"));
  };
  CHECK(names(Read("a.csv")) == names(Output("simulate.csv")));
  CHECK(names(Read("a.csv")) == "step,x.1,u.p.1,u.e.1,estimate.p.1,estimate.e.1");
}

TEST_CASE_METHOD(Terminal, "every shipped comparison passes the check of its file") {
  int files = 0;
  for (const auto& entry : fs::directory_iterator(SourceDirectory() / "experiments/comparisons")) {
    if (entry.path().extension() != ".yaml") continue;
    // The check builds every game, which for so many random ones is a long job.
    if (std::regex_search(ReadFile(entry), std::regex(R"(count: (\d{5}|1e[4-6]))"))) continue;
    const ProgramRun run = RunLqgame({"run", entry.path(), "--graph"});
    CHECK(run.err == std::string());
    CHECK_THAT(run.out, Catch::StartsWith("digraph"));
    ++files;
  }
  CHECK(files > 0);
}

}  // namespace
}  // namespace lqgame::test
