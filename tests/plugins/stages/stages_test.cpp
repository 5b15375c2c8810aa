// The built-in stages.
#include <cmath>

#include "plugins/stages/apply.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

Table Results() {
  return {{"game", "method", "status", "message", "cost"},
          {{"a", "x", "converged", {}, 2.0},
           {"a", "y", "converged", {}, 3.0},
           {"b", "x", "converged", {}, 8.0},
           {"b", "y", "diverged", "it blew up", {}}}};
}

TEST_CASE("formulas follow the usual precedence, and an absent value stays absent") {
  const auto [formula, values] = GENERATE(table<std::string, std::string>({
      {"1 + cost * 2", "5 | 7 | 17 | "},
      {"-cost^2", "-4 | -9 | -64 | "},
      {"cost - 1 - 1", "0 | 1 | 6 | "},
      {"24 / cost / 2", "6 | 4 | 1.5 | "},
      {"2^3^2 + 0 * 'cost'", "512 | 512 | 512 | "},
      {"max(abs(1 - cost), sqrt(4e0))", "2 | 2 | 7 | "},
  }));
  const auto output = Apply("compute", {{"columns", "{z: \"" + formula + "\"}"}}, Results());
  CHECK(Joined(output.table, "z") == values);
}

TEST_CASE("a formula that cannot be computed says why") {
  const auto compute = [](const std::string& formula) {
    Apply("compute", {{"columns", "{z: " + formula + "}"}}, Results());
  };
  CHECK_THROWS_WITH(compute("(cost"), Contains("expected ')'"));
  CHECK_THROWS_WITH(compute("sinc(cost)"), Contains("no function 'sinc'"));
  CHECK_THROWS_WITH(compute("game + 1"), Contains("a column of numbers"));
  CHECK_THROWS_WITH(compute("cost-1"), Contains("spaces"));
}

TEST_CASE("pivot puts methods side by side, and keeps a failure's reason") {
  const Table table = Apply("pivot", {}, Results()).table;
  CHECK(Joined(table, "cost.x") == "2 | 8");
  CHECK(Joined(table, "cost.y") == "3 | ");
  CHECK(Joined(table, "message") == " | y: it blew up");
  CHECK_THROWS_WITH(Apply("pivot", {{"rows", "status"}}, Results()), Contains("tells them apart"));
}

TEST_CASE("summarise counts failed cells but does not average them") {
  const Table table =
      Apply("summarise",
            {{"by", "method"},
             {"columns", "{n: count(), ok: success(), mid: median(cost), spread: std(cost)}"}},
            Results())
          .table;
  CHECK(Joined(table, "n") == "2 | 2");
  CHECK(Joined(table, "ok") == "1 | 0.5");
  CHECK(Joined(table, "mid") == "5 | 3");
  CHECK(NumberAt(table, 0, "spread") == Approx(std::sqrt(18)));
}

TEST_CASE("a published value must hold to its last printed digit") {
  const auto misses = [](const Value& cost, const std::string& printed) {
    const Table input = {{"game", "cost"}, {{"a", cost}}};
    return !Apply("published", {{"values", "{cost: {a: " + printed + "}}"}}, input)
                .failures.empty();
  };
  CHECK_FALSE(misses(2.87155e-3, "2.872e-3"));
  CHECK(misses(2.87149e-3, "2.872e-3"));
  CHECK(misses(2.87155e-3, "2.8720e-3"));
  CHECK_FALSE(misses(0.084, "8%"));
  CHECK(misses(0.086, "8%"));
  CHECK(misses({}, "1"));
}

TEST_CASE("a plot says what it leaves out") {
  const TableOutput output = Apply("plot", {{"x", "game"}, {"y", "cost"}}, Results());
  REQUIRE(output.figures.size() == 1);
  CHECK_THAT(output.figures[0].script, Contains("title \"x\"") && Contains("title \"y\""));
  CHECK_THAT(output.notes.at(0), Catch::EndsWith(": 1."));
}

TEST_CASE("a heat map marks tiles without a value, and refuses rows that overlap") {
  const auto output =
      Apply("heat-map", {{"x", "game"}, {"y", "method"}, {"value", "cost"}}, Results());
  CHECK_THAT(output.figures.at(0).script, Contains("no finite value"));
  CHECK_THAT(output.figures.at(0).data, Contains("1 0 0.5 1.5 -0.5 0.5 8\n"));
  CHECK_THROWS_WITH(
      Apply("heat-map", {{"x", "game"}, {"y", "status"}, {"value", "cost"}}, Results()),
      Contains("2 rows fall on the tile"));
}

TEST_CASE_METHOD(Workspace, "positions agree with each player's own double integrator") {
  const ExperimentOutcome outcome = Run(R"(stages:
  solve: {games: equal-sensors}
  simulate: &start
    from: solve
    steps: 30
    state: [-10, 0, 0, 0]
    estimates: {pursuer: [-9, 2, 0, -10]}
  positions: {<<: *start, coordinates: {pursuer: [1, 2]}, relative_to: evader}
  plane: {from: positions}
)");
  const Table& relative = outcome.tables.at("simulate");
  const Table& plane = outcome.tables.at("positions");
  const auto y = [&](const std::string& player, const std::string& observer, double step) {
    for (std::size_t row = 0; row < plane.rows.size(); ++row) {
      const auto is = [&](const char* column, const Value& value) {
        return plane.rows[row][plane.Column(column, "")] == value;
      };
      if (is("player", player) && is("observer", observer) && is("step", step)) {
        return NumberAt(plane, row, "y");
      }
    }
    return std::nan("");
  };
  for (const std::string player : {"pursuer", "evader"}) {
    double position = 0, velocity = 0;
    for (int step = 0; step < 30; ++step) {
      position += 0.1 * velocity;
      velocity += 0.1 * NumberAt(relative, step, "u." + player + ".2");
    }
    CHECK(std::abs(position) > 0.01);
    CHECK(y(player, player, 30) == Approx(position));
  }
  CHECK(y("evader", "pursuer", 0) == Approx(-2));
  CHECK(y("pursuer", "evader", 30) ==
        Approx(y("evader", "evader", 30) + NumberAt(relative, 30, "estimate.evader.2")));
  CHECK_THAT(Output("plane.gp"), Contains("estimate of the other") && !Contains("set size ratio"));
}

TEST_CASE_METHOD(Workspace, "the sampled cost meets the exact one in every kind of game") {
  const Table table = Run(R"(stages:
  solve:
    games:
      - game.yaml
      - {file: game.yaml, name: affine, set: {c: [1], horizon: 10}}
      - {file: game.yaml, name: noisy, set: {multiplicative_noise: [{variance: 0.1, A: 1}]}}
      - random: {states: 2, inputs: [1, 1, 1], readings: [1, 1, 0], spectral_radius: 0.5}
        count: 1
  simulate: {from: solve, steps: 3, seed: 1}
  monte-carlo: {from: solve, runs: 400}
)")
                          .tables.at("monte-carlo");
  REQUIRE(Joined(table, "status") == "converged | converged | converged | converged");
  int compared = 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    for (const std::string& column : table.columns) {
      if (!column.starts_with("cost") || Values(table, column)[row] == Value()) continue;
      const double error = NumberAt(table, row, "standard_error" + column.substr(4));
      CHECK(std::abs(NumberAt(table, row, "sampled_" + column) - NumberAt(table, row, column)) <
            4 * error);
      ++compared;
    }
  }
  CHECK(compared == 3 + 3);
}

TEST_CASE_METHOD(Workspace, "a thinned history keeps its first and last iterations") {
  const ExperimentOutcome outcome = Run(R"(stages:
  solve: {games: equal-sensors, methods: forward-backward:solver=iterate}
  history: {from: solve, points: 10}
)");
  const std::vector<Value> iterations = Values(outcome.tables.at("history"), "iteration");
  CHECK(iterations.size() < 100);
  CHECK(iterations.front() == Value(1.0));
  CHECK(iterations.back() == Values(outcome.tables.at("solve"), "iterations")[0]);
}

}  // namespace
}  // namespace lqgame::test
