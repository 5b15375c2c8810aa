// Sizes far above real use, past which a game is refused before anything is allocated for it.
#pragma once

#include <cstdint>

namespace lqgame {

/// States, inputs or readings.
inline constexpr int kMaxDimension = 2048;
inline constexpr int kMaxHorizon = 10'000'000;
inline constexpr int kMaxPlayers = 64;
/// The estimated memory of a solve.
inline constexpr std::int64_t kMaxBytes = std::int64_t{8} << 30;

}  // namespace lqgame
