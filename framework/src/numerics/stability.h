// Where stability ends.
#pragma once

namespace lqgame::numerics {

/// An eigenvalue closer than this to the unit circle cannot be told from one on it.
inline constexpr double kStabilityMargin = 2e-14;

}  // namespace lqgame::numerics
