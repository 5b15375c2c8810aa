#include <cstdio>
#include <stdexcept>

#include "measure.h"

namespace lqgame::benchmarks {
namespace {

constexpr const char* kUsage = R"(usage: lqgame_measure [--benchmark_…] TASK
  riccati|lyapunov FOLDER lqgame|slicot
  solve|certify FOLDER GAME METHOD [SETTING]…
experiments/benchmarks/run calls this program and prints the results as a table.)";

void Measure(benchmark::State& state, const std::vector<std::string>& words) {
  if (words.size() < 3) throw std::invalid_argument(kUsage);
  const std::string &task = words[0], &folder = words[1];
  if (task == "riccati") return MeasureRiccati(state, folder, words[2]);
  if (task == "lyapunov") return MeasureLyapunov(state, folder, words[2]);
  if ((task != "solve" && task != "certify") || words.size() < 4) {
    throw std::invalid_argument(kUsage);
  }
  MeasureGame(state, folder,
              {words[2], words[3], task == "certify", {words.begin() + 4, words.end()}});
}

}  // namespace
}  // namespace lqgame::benchmarks

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  const std::vector<std::string> words(argv + 1, argv + argc);
  benchmark::RegisterBenchmark("task", lqgame::benchmarks::Measure, words)
      ->Unit(benchmark::kSecond);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
