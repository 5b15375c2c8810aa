// Nonlinear games in the stages.
#include "lqgame/io.h"
#include "lqgame/nonlinear.h"
#include "support/catch.h"
#include "support/experiments.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

constexpr const char* kGlider = R"yaml(horizon: 8
parameters: {speed: 0.3}
states: [x, y, heading]
dynamics:
  x: x + speed * cos(heading)
  y: y + speed * (sin(heading) + gust)
  heading: heading + speed * turn
x0: [0, 1, 0]
X0: 1e-4
W: 1e-5
players:
  - {name: pilot, inputs: [turn], sensor: ["sqrt((x - 5)^2 + y^2)", y], V: 0.01}
  - {name: wind, inputs: [gust]}
cost: {stage: "y^2 + turn^2 - 50 * gust^2", final: "y^2"}
)yaml";

TEST_CASE_METHOD(Workspace, "a nonlinear game goes through every stage, and its cells are stored") {
  folder.Write("game.yaml", kGlider);
  const std::string file = R"(stages:
  solve: {games: game.yaml, methods: [default, full-information]}
  certify: {from: solve, sweep: {parameters.speed: [0.3, 0.4]}}
  tournament: {from: solve}
  monte-carlo: {from: solve, runs: 50}
  simulate: {from: solve, steps: 1, set: {x0: [0, 2, 0]}, estimates: {pilot: [0, 1.5, 0]}}
  positions: {from: solve, coordinates: {pilot: [x, y]}}
  plane: {from: positions, circles: [1, 0, 0.2]}
  save: {from: solve, game: true}
)";
  const ExperimentOutcome outcome = Run(file);
  CHECK(outcome.succeeded_cells == outcome.cells);
  const Result result = Solve(ReadGame(folder.path() / "game.yaml"));
  const Nominal nominal = result.nominal.value_or(Nominal());
  CHECK(NumberAt(outcome.tables.at("solve"), 0, "nominal_cost") == nominal.costs.at(0));
  CHECK(NumberAt(outcome.tables.at("positions"), 8, "y") == Approx(nominal.x(1, 8)));
  CHECK(NumberAt(outcome.tables.at("tournament"), 0, "cost") == Approx(result.cost()));
  CHECK(NumberAt(outcome.tables.at("simulate"), 0, "x.2") == 2);
  CHECK(NumberAt(outcome.tables.at("simulate"), 0, "estimate.pilot.2") == Approx(1.5));
  const Table& certified = outcome.tables.at("certify");
  CHECK(NumberAt(certified, 0, "cost") == Approx(result.cost()));
  CHECK(NumberAt(certified, 1, "noise_free_regret.pilot") >
        NumberAt(certified, 0, "noise_free_regret.pilot"));
  CHECK_THAT(Output("plane.gp"), Contains("ellipse at 1, 0 size 0.4"));
  CHECK_FALSE(Output("plane.pdf").empty());

  CHECK(Run(file).reused_cells == outcome.cells);
  CHECK_THROWS_WITH(Run(file + "  hankel: {from: solve}"), Contains("of a linear game"));
}

// Gives the glider, as it is in a file.
class Glider final : public NonlinearModel {
 public:
  NonlinearSpec Describe() const override {
    return *GameFile::FromText(kGlider).Build().nonlinear();
  }
};

TEST_CASE_METHOD(Workspace, "a cell's key holds the code of its game's model") {
  folder.Write("game.yaml", "model: glider");
  const auto reused = [&](const std::string& fingerprint) {
    registry = {};
    registry.Add({.name = "glider",
                  .summary = "Glides.",
                  .factory = MakeFactory<Glider>(),
                  .fingerprint = fingerprint});
    const ExperimentOutcome outcome = Run("stages: {solve: {games: game.yaml}}");
    CHECK(outcome.succeeded_cells == 1);
    return outcome.reused_cells;
  };
  CHECK(reused("1") == 0);
  CHECK(reused("1") == 1);
  CHECK(reused("2") == 0);
}

}  // namespace
}  // namespace lqgame::test
