// solve, and the commands that read its results.
#include <algorithm>

#include "framework/cli/runs.h"

namespace lqgame::test {
namespace {

constexpr double kCost = 2.871546210e-3, kLower = 2.850545851e-3, kUpper = 2.899608768e-3;

constexpr const char* kGeneralSumGame = R"(
A: [[0.9]]
W: 1
players:
  - {name: left, B: [[1]], C: [[1]], V: 1, cost: {Q: 1, R: {left: 1}}}
  - {name: right, B: [[0.5]], C: [[1]], V: 2, cost: {Q: 3, R: {right: 1}}}
)";

/// A game, and the result of solving it.
struct Solved {
  explicit Solved(std::string game_file, const std::string& name = "result.json")
      : game(std::move(game_file)),
        result(folder.path() / name),
        printed(RunForJson({"solve", game, "-o", result})) {}

  TemporaryDirectory folder;
  std::string game;
  std::string result;
  Json printed;
};

TEST_CASE("solve prints the method, the cost and the certificate") {
  const ProgramRun run = RunExpecting(0, {"solve", MainGame()});
  CHECK_THAT(run.out, Contains("policy-iteration") && Contains("converged") &&
                          Contains("2.871546") && Contains("2.850545") && Contains("2.899608") &&
                          Contains("1.69%"));
  CHECK(run.err.empty());
}

TEST_CASE("solve loads Ceres only for a method that uses it") {
  const std::string solve = "LD_DEBUG=files " + Program() + " solve " + ShellQuote(MainGame());
  CHECK_THAT(RunShell(solve).err,
             Contains("liblqgame") && !Contains("ceres.so") && !Contains("libglog"));
  CHECK_THAT(RunShell(solve + " --solver newton").err, Contains("ceres.so"));
}

TEST_CASE("solve prints the JSON that it saves") {
  const Solved solved(MainGame());
  const Json& json = solved.printed;
  CHECK(json == Json::parse(ReadFile(solved.result)));
  CHECK(json.at("format") == 1);
  CHECK(json.at("status") == "converged");
  CHECK(json.at("method") == "policy-iteration");
  CHECK(json.at("iterations") > 0);
  CheckClose(json.at("cost"), kCost);
  CheckClose(json.at("certificate").at("lower"), kLower);
  CheckClose(json.at("certificate").at("upper"), kUpper);
  CHECK(json.at("strategies").at(1).at("player") == "evader");
}

TEST_CASE("The flags of solve reach the game and the method") {
  CheckClose(RunForJson({"solve", MainGame(), "--set", "horizon=50"}).at("cost"), 6.014305506);
  CheckClose(RunForJson({"solve", MainGame(), "--method", "lqg"}).at("cost"), 2.624825038e-3);
  const auto iterations = [](const std::string& solver, const std::string& tolerance) {
    return RunForJson({"solve", MainGame(), "--method", "forward-backward", "--solver", solver,
                       "--tolerance", tolerance})
        .at("iterations");
  };
  CHECK(iterations("iterate", "1e-4") < iterations("iterate", "1e-8"));
  CHECK(iterations("iterate", "1e-4") < iterations("damped:step=0.5", "1e-4"));
}

TEST_CASE("An unbounded certificate is a warning, which certify explains") {
  const Solved solved(ShippedGame("noisy-pursuer"));
  CHECK(solved.printed.at("certificate").at("upper") == "inf");
  const ProgramRun run = RunExpecting(0, {"solve", solved.game});
  CHECK_THAT(run.out, Contains("unbounded"));
  CHECK_THAT(run.err, Contains("warning") && Contains("evader") && Contains("without bound"));

  CHECK_THAT(RunExpecting(0, {"certify", solved.game, solved.result}).out, Contains("frequency"));
  const Json certified = RunForJson({"certify", solved.game, solved.result});
  CHECK(certified.at("diagnosis").at("evader").at("penalty_factor") > 1);
  const std::string response = solved.folder.path() / "response.json";
  RunExpecting(
      3, {"certify", solved.game, solved.result, "--save-response", "evader", "-o", response});
  CHECK_FALSE(std::filesystem::exists(response));
}

TEST_CASE("A solve without a solution exits 3 and says why") {
  const Json stopped = RunForJson({"solve", MainGame(), "--max-iterations", "2"}, 3);
  CHECK(stopped.at("status") == "not_converged");

  const TemporaryDirectory folder;
  const std::string result = folder.path() / "result.json";
  const ProgramRun run =
      RunExpecting(3, {"solve", MainGame(), "--set", "cost.R.evader=-0.5", "-o", result});
  CHECK_THAT(run.err, Contains("error") && Contains("evader"));
  CheckBadInput({"certify", MainGame(), result}, "holds no strategies");
}

TEST_CASE("certify recomputes the cost and the bounds") {
  const Solved solved(MainGame(), GENERATE("result.json", "result.mat"));
  const Json certified = RunForJson({"certify", solved.game, solved.result});
  CheckClose(certified.at("cost"), kCost);
  CheckClose(certified.at("certificate").at("lower"), kLower);
  CheckClose(certified.at("certificate").at("upper"), kUpper);
  const Json noisier =
      RunForJson({"certify", solved.game, solved.result, "--set", "players.pursuer.V=2"});
  CHECK(noisier.at("cost") > 1.01 * kCost);
}

TEST_CASE("certify saves a best response that reaches the bound") {
  const Solved solved(MainGame());
  const std::string response = solved.folder.path() / "response.json";
  RunExpecting(
      0, {"certify", solved.game, solved.result, "--save-response", "evader", "-o", response});
  CheckClose(RunForJson({"certify", solved.game, response}).at("cost"), kUpper);
}

TEST_CASE("A result of another game is refused") {
  const Solved solved(MainGame());
  CheckBadInput({"certify", solved.folder.Write("other.yaml", kGeneralSumGame), solved.result},
                "does not fit");
}

TEST_CASE("simulate samples the exact cost, the same for the same seed") {
  const Solved solved(MainGame());
  const auto sample = [&solved](const std::string& seed) {
    return RunForJson({"simulate", solved.game, solved.result, "--runs", "200", "--seed", seed});
  };
  const Json sampled = sample("7");
  const double error = sampled.at("standard_error");
  CHECK(error < 0.1 * kCost);
  CHECK(sampled.at("cost").get<double>() == Approx(kCost).margin(4 * error));
  CHECK(sample("7") == sampled);
  CHECK(sample("8").at("cost") != sampled.at("cost"));
}

TEST_CASE("simulate saves trajectories from a chosen state and estimate") {
  const Solved solved(MainGame());
  const std::string file = solved.folder.path() / "chase.csv";
  RunExpecting(0, {"simulate", solved.game, solved.result, "--runs", "2", "--steps", "10", "-o",
                   file, "--state", "-3,4,0,0", "--estimate", "evader=[1 2 0 0]"});
  const std::string csv = ReadFile(file);
  CHECK_THAT(csv, Catch::StartsWith("trajectory,step,x1,x2,x3,x4,u.pursuer.1,") &&
                      Contains("\nmean,0,-3,4,0,0,") && Contains(",1,2,0,0\nmean,1,") &&
                      Contains("\nsampled,10,"));
  CHECK(std::count(csv.begin(), csv.end(), '\n') == 1 + 2 * 11);
  CheckBadInput({"simulate", solved.game, solved.result, "-o", file, "--state", "1,2"},
                "4 numbers");
}

TEST_CASE("A general-sum game has a cost and a regret for each player") {
  const TemporaryDirectory folder;
  const Solved solved(folder.Write("game.yaml", kGeneralSumGame));
  CHECK_THAT(RunExpecting(0, {"solve", solved.game}).out,
             Contains("cost of left") && Contains("regret of right"));
  const Json certified = RunForJson({"certify", solved.game, solved.result});
  const Json sampled = RunForJson({"simulate", solved.game, solved.result});
  for (const char* player : {"left", "right"}) {
    const double cost = solved.printed.at("costs").at(player);
    CheckClose(certified.at("costs").at(player), cost);
    CHECK(certified.at("certificate").at("regret").at(player) > 0);
    const double error = sampled.at("standard_errors").at(player);
    CHECK(sampled.at("costs").at(player).get<double>() == Approx(cost).margin(4 * error));
  }
}

}  // namespace
}  // namespace lqgame::test
