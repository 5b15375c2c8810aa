// Sizes far above real use, past which a game is refused before anything is allocated for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace lqgame {

/// States, inputs or readings.
inline constexpr int kMaxDimension = 2048;
inline constexpr int kMaxHorizon = 10'000'000;
inline constexpr int kMaxPlayers = 64;
/// The estimated memory of a solve.
inline constexpr std::int64_t kMaxBytes = std::int64_t{8} << 30;

/// What the memory of a solve depends on.
struct GameExtent {
  std::optional<int> horizon;
  std::ptrdiff_t states = 0, inputs = 0, readings = 0, sensors = 0, objectives = 0;
};

/// Throws InputError, with the key at fault, if a solve would take more than kMaxBytes.
void CheckMemory(const GameExtent& sizes);

}  // namespace lqgame
