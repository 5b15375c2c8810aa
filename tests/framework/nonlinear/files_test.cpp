#include <nlohmann/json.hpp>

#include "lqgame/io.h"
#include "lqgame/nonlinear.h"
#include "support/games.h"
#include "support/workplace.h"

namespace lqgame::test {
namespace {

constexpr const char* kPilot = R"yaml(
horizon: 20
parameters: {dt: 0.1, weights: "[1 0; 0 2]", goal: "[4; 0]"}
states: [x, y, heading]
dynamics: {x: "x + dt * cos(heading)", y: "y + dt * (sin(heading) + gust)", heading: "heading + dt * turn"}
x0: [0, 1, 0]
X0: 0.01
W: 1e-4 * (1 + t)
players:
  - {name: pilot, inputs: [turn], sensor: ["sqrt((x - 5)^2 + y^2)", {angle: "atan2(-y, 5 - x)"}], V: 0.01}
  - {name: wind, inputs: [gust]}
cost: {stage: "y^2 + turn^2 - 20 * gust^2", final: "([x; y] - goal)' * weights * ([x; y] - goal)"}
)yaml";

TEST_CASE("A fault in a nonlinear game file exits 2, and is named") {
  const TemporaryDirectory folder;
  const std::string file = folder.Write("pilot.yaml", kPilot);
  for (const auto& [setting, message] : std::vector<std::pair<std::string, std::string>>{
           {"dynamics.x=x + dt * cos(headin)", "did you mean 'heading'"},
           {"dynamics.y=null", "the formula of the state 'y' is missing"},
           {"dynamics.z=1", "dynamics.z"},
           {"dynamics=null", "dynamics: this key is required"},
           {"horizon=infinite", "needs a finite horizon"},
           {"horizon=null", "needs a finite horizon"},
           {"cost.final=turn^2", "a final cost cannot use 'turn'"},
           {"cost.stage=\"[x; y]\"", "cost.stage"},
           {"players.wind.inputs=[turn]", "names a state or an input already"},
           {"players.wind.inputs=[dt]", "names a parameter already"},
           {"players.wind.V=1", "has no sensor"},
           {"players.pilot.V=null", "players.pilot.V"},
           {"players.pilot.V=-1", "players.pilot.V"},
           {"players.pilot.delay=0", "only a linear game has this key"},
           {"time=continuous", "sample_time: this key is missing"},
           {"substeps=3", "only for 'time: continuous'"},
           {"x0=[1, 2]", "x0"}}) {
    const ProgramRun run = RunLqgame({"solve", file, "--set", setting});
    CAPTURE(setting, run.err);
    CHECK(run.status == 2);
    CHECK(run.err.find(message) != std::string::npos);
  }
}

TEST_CASE("A nonlinear game reads back from its file") {
  for (const Game& game :
       {FromText(kPilot, {"discount=0.9"}), Shipped("intersection", {"horizon=9"}),
        Shipped("obstacle", {"horizon=9", "discount_rate=0.3", "substeps=3"})}) {
    const Game again = FromText(ToJson(game));
    CHECK(ToJson(again) == ToJson(game));
    CHECK(Solved(again).costs == Solved(game).costs);
  }
  NonlinearSpec mixed = *FromText(kPilot).nonlinear();
  mixed.dynamics = FromText(kPilot, {"parameters.dt=1"}).nonlinear()->dynamics;
  CHECK_THROWS_AS(ToJson(NonlinearGame(mixed)), InputError);
}

TEST_CASE("A nonlinear result reads back, and plays the same") {
  const TemporaryDirectory folder;
  const char* const scalar =
      "{horizon: 3, states: [x], dynamics: {x: sin(x) + u}, x0: 1, W: 0.1, cost: {stage: u^2, "
      "final: x^2}, players: [{name: p, inputs: [u], sensor: [x], V: 1}]}";
  for (const Game& game : {FromText(kPilot), FromText(kPilot, {"horizon=1"}), FromText(scalar),
                           FromText(scalar, {"horizon=1"})}) {
    const Result result = Solved(game);
    for (const char* name : {"result.json", "result.mat"}) {
      CAPTURE(name, game.horizon(), game.num_states());
      WriteResult(result, folder.path() / name);
      const Result again = ReadResult(folder.path() / name);
      CHECK(again.nominal->x == result.nominal->x);
      CHECK(again.nominal->u == result.nominal->u);
      CHECK(again.nominal->costs == result.nominal->costs);
      CHECK(again.certificate->noise_free_regret == result.certificate->noise_free_regret);
      CHECK(Evaluate(game, again.strategies).costs == result.costs);
    }
  }
  const nlohmann::json json = nlohmann::json::parse(ToJson(Solved(FromText(kPilot))));
  CHECK(json["nominal"]["x"].size() == 21);
  CHECK(json["nominal"]["u"].size() == 20);
  CHECK(json["nominal"]["costs"]["wind"] == -json["nominal"]["costs"]["pilot"].get<double>());
}

TEST_CASE("A plan that does not fit is refused, as is what only a linear game has") {
  const Game game = FromText(kPilot);
  Profile profile = Solved(game).strategies;
  CHECK_THROWS_AS(BestResponse(game, profile, 0), InputError);
  CHECK_THROWS_AS(CloseLoop(game, profile), InputError);
  CHECK_THROWS_AS(Solve(game, {"forward-backward"}), InputError);
  CHECK_THROWS_AS(Solve(Shipped("equal-sensors"), {"iterated-linearization"}), InputError);
  profile[0].plan->y.resize(2, 3);
  CHECK_THROWS_AS(Evaluate(game, profile), InputError);
}

TEST_CASE("Outer bounds read back") {
  Result result = Solved(Shipped("equal-sensors"));
  result.certificate->outer = {.lower = 1.5, .regret = {0.25, kInfinity}};
  const OuterBounds outer = ParseResult(ToJson(result)).certificate->outer.value();
  CHECK(outer.lower == 1.5);
  CHECK(outer.upper == kInfinity);
  CHECK(outer.regret == result.certificate->outer->regret);
}

TEST_CASE("check finds an undefined start and a penalty of the wrong sign") {
  const auto check = [](const std::string& setting) {
    return RunLqgame({"check", "unicycle-pursuit", "--set", setting});
  };
  CHECK(check("parameters.re=6").status == 0);
  CHECK(check("parameters.re=-6").out.find("rewards a large input") != std::string::npos);
  const ProgramRun collided = check("x0=[0, 0, 0, 1, 0, 0, 0, 1]");
  CHECK(collided.status == 3);
  CHECK(collided.out.find("players.pursuer.sensor(1)") != std::string::npos);
}

TEST_CASE("linearize writes a game for the linear methods") {
  const Workplace place;
  place.Write("pilot.yaml", kPilot);
  place.Run(Program() + " solve pilot.yaml -o result.json");
  place.Run(Program() + " linearize pilot.yaml result.json -o linear.yaml");
  const Result result = ReadResult(place.path() / "result.json");
  const Game linear = ReadGame(place.path() / "linear.yaml");
  CHECK(RelativeError(Solved(linear).cost(), result.cost() - result.nominal->costs[0]) < 1e-6);
  const std::string folder = place.path().string() + '/';
  CHECK(RunLqgame({"linearize", folder + "linear.yaml", folder + "result.json"}).status == 2);
  CHECK(RunLqgame({"linearize", folder + "pilot.yaml", folder + "result.json", "-o",
                   folder + "pilot.yaml"})
            .status == 2);
}

TEST_CASE("The page on nonlinear games does what it says") {
  const Workplace place;
  std::istringstream lines(ReadFile(SourceDirectory() / "docs/nonlinear.md"));
  std::string printed;
  for (std::string fence; std::getline(lines, fence) && fence != "## The game file";) {
    if (!fence.starts_with("```")) continue;
    std::string block;
    for (std::string line; std::getline(lines, line) && line != "```";) block += line + '\n';
    if (fence == "```yaml") place.Write(block.substr(2, block.find('\n') - 2), block);
    if (fence == "```sh") printed += place.Run("lqgame() { " + Program() + " \"$@\"; }\n" + block);
    if (fence != "```text") continue;
    std::istringstream shown(block);
    for (std::string line; std::getline(shown, line);) {
      CAPTURE(line, printed);
      // The last digits of a cost are the solver's tolerance.
      const std::size_t point = line.find('.');
      CHECK(printed.find(line.substr(0, point == std::string::npos ? point : point + 6)) !=
            std::string::npos);
    }
  }
  CHECK(std::filesystem::exists(place.path() / "results/figure/paths.dat"));
}

}  // namespace
}  // namespace lqgame::test
