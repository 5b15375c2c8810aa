// Where a search stands, and how large its parts are.
#pragma once

#include <cstdint>
#include <vector>

#include "methods/linearization/local_game.h"

namespace lqgame::linearization {

struct Iterate {
  Path path;
  std::vector<Matrix> K;  ///< Empty before there are gains.
  Tilt tilt = {};         ///< In belief space, the gradient of the cost of noise. Otherwise empty.
};

/// By input: what a step is measured against, and what a change of its row of gains is.
Vector InputScales(const LocalGame& local, const Path& path);
Vector GainScales(const std::vector<Matrix>& K);

/// The tilt after `share` of a step towards the gradient in the local game as it now stands.
Tilt NextTilt(const LocalGame& local, const Iterate& iterate, double share);

/// Moves the path by smooth random inputs, of about `size` times their natural size, or by less
/// where a formula would be undefined. False, with the path as it was, if no move is possible.
bool Perturb(LocalGame& local, double size, std::uint64_t seed, Iterate* iterate);

/// Derivatives cannot see a kink that the path lies exactly on, such as the ridge of −|x|. If a
/// player's cost bends down to both sides of the path, this moves to the lower one and returns
/// true. It is for full information, and no tilt.
bool LeaveRidge(LocalGame& local, Iterate* iterate);

}  // namespace lqgame::linearization
