// Reading, checking and running experiment files.
#include <atomic>

#include "lqgame/io.h"
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

std::atomic<int> probes_run = 0;

// Counts its runs, and throws in the cell whose A is `fails_at`.
class Probe final : public CellStage {
 public:
  explicit Probe(const Options& options) : fails_at_(options.Real("fails_at")) {}

  bool NeedsResult() const override { return false; }
  std::vector<std::string> Columns(const Cell& /*cell*/) const override { return {"a"}; }

  CellOutput Run(const Cell& cell) override {
    ++probes_run;
    const double a = cell.game.model().A(0, 0);
    if (a == fails_at_) throw std::runtime_error("the probe broke");
    return {{{"a"}, {{a}}}};
  }

 private:
  double fails_at_;
};

struct ProbedWorkspace : Workspace {
  ProbedWorkspace() {
    probes_run = 0;
    registry.Add({.name = "probe",
                  .summary = "Gives A.",
                  .options = {RealOption("fails_at", -1, -1, 1, "The A at which it throws.")},
                  .factory = MakeFactory<Probe>(),
                  .fingerprint = "1"});
  }
};

constexpr const char* kSweep = R"(stages:
  solve:
    games: [game.yaml, {random: {states: 3}, count: 2}]
    methods: [default, lqg]
    sweep: {W: [1, 2, 3]}
  monte-carlo: {from: solve, runs: 5, steps: 10}
  table: {from: [solve, monte-carlo], columns: [game, seed, method, W, cost, gap, sampled_cost]}
)";

TEST_CASE_METHOD(Workspace, "the format-1 sample still runs") {
  const ExperimentOutcome outcome = RunExperiment(
      SourceDirectory() / "tests/framework/pipeline/samples/format-1.yaml", options, registry);
  CHECK(outcome.failures == std::vector<std::string>());
  CHECK(outcome.warnings == std::vector<std::string>());
  CHECK(outcome.cells == 6 + 12 + 2 + 2 + 2 + 1 + 2);
  CHECK(outcome.succeeded_cells == outcome.cells);
  CHECK_THAT(Output("table.md"), Contains("| finite | 6.014 | 6.0143 |"));
}

TEST_CASE_METHOD(Workspace, "a cell holds what Solve gives for its game and method") {
  const Table table = Run(R"(stages:
  solve:
    games: game.yaml
    methods: forward-backward:solver=damped
    set: {method.solver.adaptive: false}
    sweep:
      noise: {set: [players.p.V, players.e.V], log: [0.1, 10], points: 3}
      method.solver.step: {linear: [0.3, 0.9], points: 3}
)")
                          .tables.at("solve");
  CHECK(Joined(table, "noise") == "0.1 | 0.1 | 0.1 | 1 | 1 | 1 | 10 | 10 | 10");
  CHECK_THAT(Joined(table, "method.solver.step"), Catch::StartsWith("0.3 | 0.6 | 0.9 | 0.3"));
  const Result result =
      Solve(ReadGame(folder.path() / "game.yaml", {"players.p.V=10", "players.e.V=10"}),
            {.method = "forward-backward:solver=(damped:step=0.6,adaptive=false)"});
  CHECK(NumberAt(table, 7, "cost") == result.cost());
  CHECK(NumberAt(table, 7, "upper") == result.certificate.value_or(Certificate()).upper);
  CHECK(NumberAt(table, 7, "iterations") == result.summary.iterations);
  CHECK(NumberAt(table, 6, "iterations") > result.summary.iterations);
  CHECK_THAT(Output("solve.csv"), Contains(ToString(Value(result.cost()))));
}

TEST_CASE_METHOD(Workspace, "a family of random games follows its seeds") {
  const Table table =
      Run("stages: {solve: {games: {random: {states: 3}, count: 2, first_seed: 7}}}")
          .tables.at("solve");
  CHECK(Joined(table, "seed") == "7 | 8");
  CHECK(NumberAt(table, 1, "cost") == Solve(Game(RandomGame({.states = 3}, 8))).cost());
  CHECK_THAT(Output("record.json"), Contains("seeds 7 to 8") && Contains("tolerance=") &&
                                        Contains(std::string(Version())) && Contains("processor"));
}

TEST_CASE_METHOD(ProbedWorkspace, "a fault anywhere in the file stops it before any work") {
  const auto [stage, message] = GENERATE(table<std::string, std::string>({
      {"x: {uses: tabel, from: solve}", "did you mean 'table'"},
      {"table: {from: solv}", "did you mean 'solve'"},
      {"table: {from: solve, colums: cost}", "did you mean 'columns'"},
      {"table: {from: solve, columns: [cots]}", "did you mean 'cost'"},
      {"table: {from: solve, formats: {cost: '%s'}}", "expected a format"},
      {"table: {from: solve, where: {game: scaler}}", "did you mean 'scalar'"},
      {"table: {from: solve, games: game.yaml}", "works on the table"},
      {"table: {from: table}", "cycle: table <- table"},
      {"a: {uses: table, from: b}\n  b: {uses: table, from: [solve, a]}", "cycle: a <- b <- a"},
      {"history: {from: table}\n  table: {from: solve}", "needs strategies"},
      {"plot: {from: solve, x: game}", "needs a value"},
      {"compute: {from: solve, columns: {x: cost +}}", "at character 7"},
      {"simulate: {from: solve, state: [1, 2]}", "one for each state"},
      {"simulate: {from: solve, estimates: {q: [1]}}", "the players are p, e"},
      {"simulate: {from: solve, sweep: {method.tolerance: [1]}}", "can set only the game"},
      {"certify: {from: solve, sweep: {W: [1, -1]}}", "W = -1"},
      {"certify: {from: solve, set: {players.p.C: [[1], [1]]}}", "must keep the players"},
      {"save: {from: solve, set: {W: 2}}", "save from a certify stage"},
      {"tournament: {from: history}\n  history: {from: solve}", "must directly follow"},
      {"tournament: {from: [solve, probe]}", "would meet"},
      {"table: {from: solve, quick: {colums: cost}}", "did you mean 'columns'"},
      {"x: {uses: solve, games: absent.yaml}", "absent.yaml"},
      {"x: {uses: solve, games: [game.yaml, game.yaml]}", "two games are called"},
      {"x: {uses: solve, games: game.yaml, methods: [lqq]}", "lqg"},
      {"x: {uses: solve, games: game.yaml, sweep: {W: [1, -1]}}", "W = -1"},
      {"x: {uses: solve, games: game.yaml, sweep: {cost.Z: [1]}}", "cost.Z"},
      {"x: {uses: solve, games: game.yaml, sweep: {W: []}}", "a list of values"},
      {"x: {uses: solve, games: game.yaml, sweep: {W: {log: [0, 1], points: 3}}}", "same sign"},
      {"x: {uses: solve, games: game.yaml, methods: forward-backward,"
       " sweep: {method.tolerance: [1e-6, -1]}}",
       "tolerance"},
      {"x: {uses: solve, games: {random: {}, count: 1e6}, sweep: {W: [1, 2]}}", "the limit is"},
  }));
  CAPTURE(stage);
  const std::string file =
      "stages:\n  probe: {games: game.yaml}\n  solve: {games: game.yaml}\n  " + stage + "\n";
  CHECK_THROWS_AS(Run(file), InputError);
  CHECK_THROWS_WITH(Run(file), Contains("experiment.yaml:4") && Contains(message));
  CHECK(probes_run == 0);
  CHECK_FALSE(fs::exists(options.output));
}

TEST_CASE_METHOD(Workspace, "a game, or a newer format, is refused as such") {
  CHECK_THROWS_WITH(Run(kScalarGame), Contains("this is a game"));
  CHECK_THROWS_WITH(Run("format: 2\nsteps: {}"), Contains("newer"));
}

TEST_CASE_METHOD(Workspace, "the graph names each stage and edge") {
  const std::string graph = ExperimentGraph(folder.Write("sweep.yaml", kSweep), options);
  CHECK_THAT(graph, Contains("solve, cells: 18") && Contains("stage0 -> stage1") &&
                        Contains("stage0 -> stage2") && Contains("stage1 -> stage2"));
  CHECK_FALSE(fs::exists(options.output));
}

TEST_CASE_METHOD(Workspace, "a failed cell is a row with its reason") {
  const ExperimentOutcome outcome = Run(R"(stages:
  solve: {games: game.yaml, methods: full-information, sweep: {cost.R.e: [-20, -0.01, -30]}}
  simulate: {from: solve, steps: 1}
  table: {from: solve, columns: [cost]}
)");
  const Table& solved = outcome.tables.at("solve");
  CHECK(outcome.failed_cells == 1);
  CHECK(outcome.succeeded_cells == 4);
  CHECK(outcome.failures.empty());
  CHECK(Values(solved, "cost")[1] == Value());
  CHECK(NumberAt(solved, 2, "cost") < NumberAt(solved, 0, "cost"));
  const std::string reason = ToString(Values(solved, "message")[1]);
  CHECK_FALSE(reason.empty());
  CHECK_THAT(Joined(outcome.tables.at("simulate"), "message"), Contains(reason));
  CHECK_THAT(Output("table.csv"), Catch::StartsWith("cost,status,message"));
  CHECK_THAT(Output("failed-cells.csv"), Contains("cost.R.e = -0.01"));
}

TEST_CASE_METHOD(ProbedWorkspace, "a stage that throws fails one cell, which is tried again") {
  const std::string file = "stages: {probe: {games: game.yaml, fails_at: 0, sweep: {A: [0, 1]}}}";
  const Table table = Run(file).tables.at("probe");
  CHECK(Joined(table, "status") == "failed | done");
  CHECK(Joined(table, "message") == "the probe broke | ");
  CHECK(Run(file).reused_cells == 1);
}

TEST_CASE_METHOD(ProbedWorkspace, "a rerun computes only the cells whose inputs have changed") {
  const auto computed = [&](const std::string& keys) {
    probes_run = 0;
    Run("stages: {probe: {games: game.yaml, " + keys + "}}");
    return probes_run.load();
  };
  CHECK(computed("sweep: {A: [1, 2]}") == 2);
  CHECK(computed("sweep: {A: [2, 1]}") == 0);
  CHECK(computed("sweep: {A: [1, 2, 3]}") == 1);
  CHECK(computed("sweep: {A: [1, 2]}, fails_at: 0") == 2);
  CHECK(computed("sweep: {A: [1, 2]}, methods: lqg") == 2);

  folder.Write("game.yaml", std::string(kScalarGame) + "# A comment changes nothing.\n");
  CHECK(computed("sweep: {A: [1, 2]}") == 0);
  folder.Write("game.yaml", std::string(kScalarGame) + "X0: 3\n");
  CHECK(computed("sweep: {A: [1, 2]}") == 2);

  for (const auto& entry : fs::recursive_directory_iterator(options.output / "cells")) {
    if (entry.is_regular_file()) fs::resize_file(entry, entry.file_size() - 1);
  }
  CHECK(computed("sweep: {A: [1, 2]}") == 2);
  options.fresh = true;
  CHECK(computed("sweep: {A: [1, 2]}") == 2);
}

TEST_CASE_METHOD(Workspace, "a changed follower reads the stored strategies") {
  const auto file = [](const std::string& seed) {
    return "stages: {solve: {games: game.yaml}, simulate: {from: solve, seed: " + seed + "}}";
  };
  Run(file("1"));
  const ExperimentOutcome resumed = Run(file("2"));
  CHECK(resumed.reused_cells == 1);
  options.fresh = true;
  CHECK(resumed.tables.at("simulate").rows == Run(file("2")).tables.at("simulate").rows);
}

TEST_CASE_METHOD(Workspace, "the numbers do not depend on the threads or the ranks") {
  options.fresh = true;
  options.jobs = 1;
  std::size_t reported = 0;
  options.progress = [&](std::size_t done, std::size_t /*total*/) { reported = done; };
  const std::size_t cells = Run(kSweep).cells;
  CHECK(reported == cells);
  const std::string alone = Output("table.csv");

  options.jobs = 2;
  Run(kSweep);
  CHECK(Output("table.csv") == alone);

  // Rank 0 goes last, so that one process can play all three.
  std::vector<std::string> messages(3);
  for (const int rank : {2, 1, 0}) {
    options.output = folder.path() / std::to_string(rank);
    options.cluster = {rank, 3, [&messages, rank](const std::string& message) {
                         messages[rank] = message;
                         return messages;
                       }};
    Run(kSweep);
    CHECK(reported == cells / 3);
  }
  CHECK(Output("table.csv") == alone);
}

}  // namespace
}  // namespace lqgame::test
