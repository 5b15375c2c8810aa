// The stages that play strategies in another game or against others, and that save them.
#include <cmath>

#include "lqgame/io.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

// x' = a x + u + w with u = k x has the variance W / (1 − (a + k)²).
TEST_CASE_METHOD(Workspace, "certify plays the strategies of one game in another") {
  folder.Write("game.yaml", "{A: 1, W: 1, players: [{name: p, B: 1}], cost: {Q: 1, R: 1}}");
  const std::string file = R"(stages:
  solve: {games: game.yaml}
  certify: {from: solve, set: {W: 3}, sweep: {A: [1, 0.5, 2]}}
  monte-carlo: {from: solve, set: {W: 3, A: 0.5}, runs: 200}
  save: {from: certify, where: {A: 0.5}}
)";
  const ExperimentOutcome outcome = Run(file);
  const Table& table = outcome.tables.at("certify");
  const double k = (1 - std::sqrt(5)) / 2;
  const auto cost = [k](double a) { return 3 * (1 + k * k) / (1 - (a + k) * (a + k)); };
  CHECK(NumberAt(table, 0, "cost") == Approx(cost(1)));
  CHECK(NumberAt(table, 0, "gap") == Approx(0).margin(1e-9));
  CHECK(NumberAt(table, 1, "cost") == Approx(cost(0.5)));
  CHECK(NumberAt(table, 1, "lower") == Approx(3 * (0.25 + std::sqrt(4.0625)) / 2));
  CHECK(NumberAt(table, 2, "cost") == HUGE_VAL);
  CHECK(Joined(table, "status") == "converged | converged | diverged");

  const Value saved = Values(outcome.tables.at("save"), "file").at(0);
  CHECK(ReadResult(options.output / ToString(saved)).cost() == Approx(cost(0.5)));

  const Table& sampled = outcome.tables.at("monte-carlo");
  CHECK(NumberAt(sampled, 0, "cost") == Approx(cost(0.5)));
  CHECK(NumberAt(sampled, 0, "sampled_cost") ==
        Approx(cost(0.5)).margin(4 * NumberAt(sampled, 0, "standard_error")));
  CHECK(Run(file).tables.at("certify").rows == table.rows);
}

TEST_CASE_METHOD(Workspace, "a player keeps its own belief when the real start differs") {
  const ExperimentOutcome outcome = Run(R"(stages:
  solve: {games: game.yaml, set: {x0: [1]}}
  simulate: {from: solve, set: {x0: [5]}, steps: 1, estimates: {e: [2]}}
)");
  const Table& table = outcome.tables.at("simulate");
  CHECK(NumberAt(table, 0, "x.1") == 5);
  CHECK(NumberAt(table, 0, "estimate.p.1") == Approx(1));
  CHECK(NumberAt(table, 0, "estimate.e.1") == Approx(2));
}

TEST_CASE_METHOD(Workspace, "a tournament gives the cost of every pair of strategies") {
  const std::string player = GENERATE("p", "e");
  const Table table = Run(R"(stages:
  a: {uses: solve, games: game.yaml, methods: [lqg, full-information], sweep: {W: [1, 2]}}
  b: {uses: solve, games: game.yaml, methods: {paper: default}, sweep: {W: [2]}}
  tournament: {from: [a, b], player: )" +
                          player + "}")
                          .tables.at("tournament");
  REQUIRE(table.rows.size() == 2 * 2 + 3 * 3);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Game game =
        ReadGame(folder.path() / "game.yaml", {"W=" + ToString(Values(table, "W")[row])});
    const auto profile = [&](const char* column) {
      const std::string method = ToString(Values(table, column)[row]);
      return Solve(game, {.method = method == "paper" ? PluginChoice() : method}).strategies;
    };
    const Profile mixed = {profile(player == "p" ? "method" : "opponent")[0],
                           profile(player == "p" ? "opponent" : "method")[1]};
    CHECK(NumberAt(table, row, "cost") == Approx(Evaluate(game, mixed).costs[0]));
  }
}

TEST_CASE_METHOD(Workspace, "a swept option makes several rivals of one method") {
  const Table table = Run(R"(stages:
  solve:
    games: game.yaml
    methods: [lqg, forward-backward]
    sweep: {n: {set: method.max_iterations, values: [2, 900]}}
  tournament: {from: solve}
  table: {from: tournament, where: {method: lqg}}
)")
                          .tables.at("table");
  CHECK(Joined(table, "opponent") == "lqg | forward-backward, n = 2 | forward-backward, n = 900");
  CHECK(Joined(table, "opponent_status") == "converged | not_converged | converged");
}

TEST_CASE_METHOD(Workspace, "saved results read back, beside the games that they solve") {
  const std::string format = GENERATE("json", "mat");
  const std::string file = R"(stages:
  solve: {games: game.yaml, methods: {"../a b": default}, sweep: {A: [-0.5, 0.5]}}
  save: {from: solve, game: true, format: )" +
                           format + "}";
  Run(file);
  std::filesystem::remove_all(options.output / "save");
  const ExperimentOutcome outcome = Run(file);
  CHECK(outcome.reused_cells == 4);
  const Table& table = outcome.tables.at("save");
  CHECK(ToString(Values(table, "file")[0]) == "save/scalar_..-a-b_A=-0.5." + format);
  for (const std::size_t row : {0, 1}) {
    const Result result = ReadResult(options.output / ToString(Values(table, "file")[row]));
    const Game game = ReadGame(options.output / ToString(Values(table, "game_file")[row]));
    CHECK(result.cost() == NumberAt(outcome.tables.at("solve"), row, "cost"));
    CHECK(Evaluate(game, result.strategies).costs[0] == Approx(result.cost()));
  }
  Run("stages: {solve: {games: game.yaml}}");
  CHECK_FALSE(std::filesystem::exists(options.output / "save"));
}

TEST_CASE_METHOD(Workspace, "the cost of an unfinished method is given on request, and marked") {
  const auto run = [&](const std::string& unfinished) {
    return Run(R"(stages:
  table: {from: solve, columns: [cost], reasons: false}
  plot: {from: solve, x: rounds, y: cost}
  solve:
    games: game.yaml
    methods: best-response
    sweep: {rounds: {set: method.max_iterations, values: [1, 50]}}
    unfinished: )" +
               unfinished)
        .tables.at("solve");
  };
  CHECK(Values(run("false"), "cost")[0] == Value());
  const Table table = run("true");
  const Result cut_short =
      Solve(ReadGame(folder.path() / "game.yaml"), {.method = "best-response:max_iterations=1"});
  CHECK(NumberAt(table, 0, "cost") == cut_short.cost());
  CHECK(Joined(table, "unfinished") == "1 | 0");
  CHECK_THAT(Output("table.md"), Contains("not\\_converged") && Contains("at which it stopped"));
  CHECK_THAT(Output("plot.svg"), Contains("not converged"));
}

TEST_CASE_METHOD(Workspace, "outer bounds are columns where the certificate has them") {
  const Table table =
      Run("stages: {solve: {games: game.yaml, set: {discount: 0.8, X0: 4}}}").tables.at("solve");
  const Result result = Solve(ReadGame(folder.path() / "game.yaml", {"discount=0.8", "X0=4"}));
  const OuterBounds outer =
      result.certificate.value_or(Certificate()).outer.value_or(OuterBounds());
  CHECK(NumberAt(table, 0, "outer.lower") == outer.lower);
  CHECK(NumberAt(table, 0, "outer.upper") == outer.upper);
  CHECK(NumberAt(table, 0, "outer.regret.e") == outer.regret.at(1));
}

}  // namespace
}  // namespace lqgame::test
