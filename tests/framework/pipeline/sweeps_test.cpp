// Baselines, trials, entries of matrices, and the sharing of cells.
#include <atomic>

#include "lqgame/interrupt.h"
#include "lqgame/io.h"
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

TEST_CASE_METHOD(Workspace, "a method without the swept option is solved once") {
  const Table table = Run(R"(stages:
  solve:
    games: game.yaml
    methods: {damped: forward-backward:solver=damped, plain: forward-backward:solver=iterate,
              lqg: lqg, paper: default}
    sweep: {step: {set: method.solver.step, values: [0.3, 0.9]}, W: [1, 2]}
)")
                          .tables.at("solve");
  CHECK(Joined(table, "method") ==
        "damped | damped | damped | damped | plain | plain | lqg | lqg | paper | paper");
  CHECK(Joined(table, "step") == "0.3 | 0.3 | 0.9 | 0.9 |  |  |  |  |  | ");
  CHECK(Joined(table, "W") == "1 | 2 | 1 | 2 | 1 | 2 | 1 | 2 | 1 | 2");
  CHECK(NumberAt(table, 0, "iterations") > NumberAt(table, 2, "iterations"));
}

TEST_CASE_METHOD(Workspace, "a sweep can name its methods, and must reach one") {
  const auto run = [&](const std::string& axis) {
    return Run("stages: {solve: {games: game.yaml, methods: {a: forward-backward, b: "
               "forward-backward, c: lqg}, sweep: {x: {values: [1, 900], " +
               axis + "}}}}")
        .tables.at("solve");
  };
  const Table table = run("set: method.max_iterations, methods: b");
  CHECK(Joined(table, "x") == " | 1 | 900 | ");
  CHECK(Joined(table, "status") == "converged | not_converged | converged | converged");
  CHECK_THROWS_WITH(run("set: method.max_iteration"), Contains("did you mean 'max_iterations'"));
  CHECK_THROWS_WITH(run("set: method.max_iterations, methods: d"), Contains("no method 'd'"));
  CHECK_THROWS_WITH(run("set: method.max_iterations, methods: c"), Contains("none of the methods"));
  CHECK_THROWS_WITH(run("set: W, methods: b"), Contains("only a sweep of method"));
}

TEST_CASE_METHOD(Workspace, "the default method takes options, whichever it is for a game") {
  const std::string solve =
      "stages: {solve: {games: game.yaml, sweep: {horizon: [50, infinite]}, methods: [default, ";
  const Table table = Run(solve + "'default:tolerance=1e-3']}}").tables.at("solve");
  CHECK(NumberAt(table, 3, "iterations") < NumberAt(table, 1, "iterations"));
  CHECK(Joined(table, "status") == "converged | converged | converged | converged");
  CHECK_THROWS_WITH(Run(solve + "'default:tolerence=1']}}"), Contains("did you mean 'tolerance'"));
}

TEST_CASE_METHOD(Workspace, "a trial keeps the ends of each sweep, and what the file asks for") {
  options.quick = true;
  const ExperimentOutcome outcome = Run(R"(stages:
  solve:
    games: {random: {states: 2}, count: 100000}
    sweep: {W: {linear: [1, 9], points: 9}}
  simulate: {from: solve, where: {W: 4, seed: 7}, steps: 500, quick: {steps: 1}}
)");
  CHECK(Joined(outcome.tables.at("solve"), "seed") == "1 | 1 | 1 | 2 | 2 | 2 | 7 | 7 | 7");
  CHECK_THAT(Joined(outcome.tables.at("solve"), "W"), Catch::StartsWith("1 | 4 | 9 | 1"));
  CHECK(Joined(outcome.tables.at("simulate"), "step") == "0 | 1");
  CHECK_THAT(Output("report.html"), Contains("This is a trial"));
}

TEST_CASE_METHOD(Workspace, "any entry of a gain is a column") {
  const std::string solves = R"(stages:
  solve: {games: {file: equal-sensors, set: {horizon: 5}}}
  other: {uses: solve, games: game.yaml}
  table: {from: [solve, other], columns: )";
  const ExperimentOutcome outcome =
      Run(solves + "[K.pursuer(1,3), 'details.P(2,2,5)', G.evader(3,1,2), K.p(1)]}");
  const Result result = Solve(ReadGame(ShippedGame("equal-sensors"), {"horizon=5"}));
  const Table& table = outcome.tables.at("table");
  CHECK(NumberAt(table, 0, "K.pursuer(1,3)") == result.details.matrices.at("K.pursuer")[0](0, 2));
  CHECK(NumberAt(table, 0, "details.P(2,2,5)") == result.details.matrices.at("P")[4](1, 1));
  CHECK(NumberAt(table, 0, "G.evader(3,1,2)") == result.strategies[1].G[1](2, 0));
  CHECK(NumberAt(table, 1, "K.p(1)") < 0);
  CHECK(outcome.warnings == std::vector<std::string>());

  const ExperimentOutcome again = Run(solves + "['K.pursuer(3,1)']}");
  CHECK(again.reused_cells == 2);
  CHECK_THAT(again.warnings.at(0), Contains("no result has K.pursuer(3,1)"));
}

TEST_CASE_METHOD(Workspace, "an entry reaches formulas, and every stage that is stacked") {
  const ExperimentOutcome outcome = Run(R"yaml(stages:
  a: {uses: solve, games: game.yaml}
  b: {uses: solve, games: game.yaml, methods: lqg}
  compute: {from: a, columns: {twice: "2 * K.p(1,1)"}}
  table: {from: [a, b], columns: ["K.p(1,1)"]}
)yaml");
  const Table& both = outcome.tables.at("table");
  CHECK(NumberAt(outcome.tables.at("compute"), 0, "twice") == 2 * NumberAt(both, 0, "K.p(1,1)"));
  CHECK(NumberAt(both, 1, "K.p(1,1)") < 0);
}

TEST_CASE_METHOD(Workspace, "a parameter is swept on a numeric axis") {
  folder.Write("game.yaml", std::string(kScalarGame) + "parameters: {a: 1}\nx0: [2 * a]\n");
  const ExperimentOutcome outcome = Run(R"(stages:
  solve: {games: game.yaml, sweep: {parameters.a: [0.5, 4]}}
  simulate: {from: solve, steps: 1}
  table: {from: simulate, where: {step: 0}}
)");
  CHECK(Joined(outcome.tables.at("table"), "x.1") == "1 | 8");
  CHECK(NumberAt(outcome.tables.at("table"), 1, "parameters.a") == 4);
}

constexpr const char* kMany =
    "stages: {solve: {games: game.yaml, sweep: {W: {linear: [1, 2], "
    "points: 200}}}, table: {from: solve, columns: [W, cost]}}";

TEST_CASE_METHOD(Workspace, "a rank takes cells for as long as it is free") {
  Run(kMany);
  const std::string alone = Output("table.csv");

  // Rank 1 goes first, and finds the rest taken after as many requests as it is allowed.
  const int allowed = GENERATE(0, 5, 1000);
  int requests = 0;
  std::size_t counter = 0;
  std::vector<std::string> messages(2);
  std::vector<std::size_t> done(2);
  for (const int rank : {1, 0}) {
    options.output = folder.path() / std::to_string(rank);
    options.watch = [&done, rank](const CellCounts& counts) { done[rank] = counts.done; };
    options.cluster = {rank, 2,
                       [&messages, rank](const std::string& message) {
                         messages[rank] = message;
                         return messages;
                       },
                       [&, rank](std::size_t count) -> std::size_t {
                         if (rank == 1 && ++requests > allowed) return 200;
                         return std::exchange(counter, counter + count);
                       }};
    Run(kMany);
  }
  CHECK(Output("table.csv") == alone);
  CHECK(done[0] + done[1] == 200);
  CHECK((done[1] == 0) == (allowed == 0));
  CHECK((done[0] == 0) == (allowed == 1000));
}

TEST_CASE_METHOD(Workspace, "an interruption stops every thread, and keeps the finished cells") {
  std::atomic<std::size_t> saved = 0;
  options.jobs = 2;
  options.watch = [&](const CellCounts& counts) { saved = counts.saved; };
  {
    const InterruptScope scope([&] { return saved >= 10; });
    CHECK_THROWS_AS(Run(kMany), Interrupted);
  }
  const std::size_t kept = saved;
  CHECK(kept < 13);
  const ExperimentOutcome resumed = Run(kMany);
  CHECK(resumed.reused_cells == kept);
  CHECK(resumed.failed_cells == 0);
}

TEST_CASE_METHOD(Workspace, "a cell is reused only while its plugin's fingerprint stands") {
  const auto reused = [&](const std::string& fingerprint) {
    registry = {};
    PluginInfo info = registry.Find(PluginKind::kSolver, "iterate");
    info.name = "mine";
    info.fingerprint = fingerprint;
    registry.Add(info);
    return Run("stages: {solve: {games: game.yaml, methods: [lqg, forward-backward:solver=mine]},"
               " simulate: {from: solve}, tournament: {from: solve}}")
        .reused_cells;
  };
  CHECK(reused("1") == 0);
  CHECK(reused("1") == 6);
  CHECK(reused("2") == 2);
  CHECK(reused("") == 2);
  CHECK(reused("") == 2);
}

TEST_CASE_METHOD(Workspace, "a game's warning is given once") {
  folder.Write("game.yaml",
               "A: [[0, 1], [-4, -3]]\nW: 1\nplayers: [{name: p, B: [[0], [1]]}]\n"
               "cost: {Q: 1, R: 1}\n");
  const auto warnings = Run("stages: {solve: {games: game.yaml, sweep: {W: [1, 2]}}}").warnings;
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Contains("continuous") && Contains("W = 1"));
}

TEST_CASE_METHOD(Workspace, "a label whose encoding was guessed gets a warning") {
  CHECK(Run("stages: {solve: {games: game.yaml}}  # Mor\xE9").warnings.empty());
  CHECK_THAT(Run("stages: {solve: {games: game.yaml, methods: {Mor\xE9: lqg}}}").warnings.at(0),
             Contains("Moré") && Contains("Windows-1252"));
}

}  // namespace
}  // namespace lqgame::test
