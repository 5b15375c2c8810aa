// Whole solves, through the same call as the command line.
#include <fstream>
#include <stdexcept>

#include "lqgame/io.h"
#include "measure.h"

namespace lqgame::benchmarks {
namespace {

Game LoadGame(const GameTask& task) {
  if (std::filesystem::exists(task.game)) return ReadGame(task.game, task.settings);
  const int n = std::stoi(task.game);
  return Game(RandomGame({.states = n, .inputs = {n / 4, n / 4}, .readings = {n / 4, n / 4}}, 1));
}

void WriteMatrices(const Game& game, const std::filesystem::path& folder) {
  const Model& model = game.model();
  WriteMatrix(model.A, folder / "A");
  WriteMatrix(model.W, folder / "W");
  WriteMatrix(model.costs[0].Q, folder / "Q");
  WriteMatrix(game.x0(), folder / "x0");
  WriteMatrix(game.X0(), folder / "X0");
  for (int i = 0; i < game.num_players(); ++i) {
    const Player& player = game.player(i);
    const std::string number = std::to_string(i + 1);
    WriteMatrix(Columns(model.B, player.inputs), folder / ("B" + number));
    WriteMatrix(Rows(model.C, player.readings), folder / ("C" + number));
    WriteMatrix(Block(model.V, player.readings, player.readings), folder / ("V" + number));
    WriteMatrix(Block(model.costs[0].R, player.inputs, player.inputs), folder / ("R" + number));
  }
}

/// getrusage would not do: its peak includes that of the process that started this one.
double PeakBytes() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return 1024 * std::stod(line.substr(6));
  }
  throw std::runtime_error("cannot read the peak memory from /proc/self/status");
}

}  // namespace

void MeasureGame(benchmark::State& state, const std::filesystem::path& folder,
                 const GameTask& task) {
  const Game game = LoadGame(task);
  WriteMatrices(game, folder);
  const Registry registry;
  SolveOptions options{.certify = task.certify};
  if (!task.method.empty()) options.method = task.method;
  double cost = 0, iterations = 0;
  for ([[maybe_unused]] auto _ : state) {
    const Result result = Solve(game, options, registry);
    if (!result.converged()) throw std::runtime_error(result.summary.message);
    cost = result.cost();
    iterations = result.summary.iterations;
  }
  state.counters["cost"] = cost;
  state.counters["steps"] = iterations;
  state.counters["peak_bytes"] = PeakBytes();
}

}  // namespace lqgame::benchmarks
