// The compiled half of the benchmark. table.py sets its problems and judges its answers.
#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>
#include <string>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame::benchmarks {

/// A matrix file holds doubles: the numbers of rows and of columns, then the entries by column.
Matrix ReadMatrix(const std::filesystem::path& file);
void WriteMatrix(const Matrix& M, const std::filesystem::path& file);

/// Times `solver`, "lqgame" or "slicot", on the A, B, Q and R in `folder`, and writes X there.
void MeasureRiccati(benchmark::State& state, const std::filesystem::path& folder,
                    const std::string& solver);
void MeasureLyapunov(benchmark::State& state, const std::filesystem::path& folder,
                     const std::string& solver);

struct GameTask {
  std::string game;    ///< A file, or the number of states of a seeded dense game.
  std::string method;  ///< Empty for the default.
  bool certify = false;
  std::vector<std::string> settings;
};

/// Times Solve, and writes the game's matrices to `folder`.
void MeasureGame(benchmark::State& state, const std::filesystem::path& folder,
                 const GameTask& task);

}  // namespace lqgame::benchmarks
