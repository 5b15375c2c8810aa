// Guesses the limit of a slowly converging sequence of profiles.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/memory.h"

namespace lqgame::guarantees {

/// Reduced rank extrapolation: the affine combination of the iterates from which the next step
/// would be shortest, if the iteration were linear. It also finds a fixed point that repels. Takes
/// at least two iterates, and is empty if the combination leaves the loop unstable.
std::optional<Profile> Extrapolate(const Game& game, const std::vector<Profile>& iterates,
                                   const TruncationOptions& truncation);

}  // namespace lqgame::guarantees
