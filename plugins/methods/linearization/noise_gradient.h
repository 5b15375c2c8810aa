// How the cost of noise depends on where the players go.
#pragma once

#include "methods/linearization/local_game.h"

namespace lqgame::linearization {

/// The gradient of each objective's cost of noise in the local game by the path, through A, B, C
/// and D. The gains K, the filters' gains and the weights are held.
Tilt NoiseGradient(const LocalGame& local, const Path& path, const std::vector<Matrix>& K);

}  // namespace lqgame::linearization
