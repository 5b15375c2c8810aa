// Sizes far above real use, beside those of model/limits.h.
#pragma once

namespace lqgame::nonlinear {

/// Runge-Kutta steps in one sample.
inline constexpr int kMaxSubsteps = 1000;

}  // namespace lqgame::nonlinear
