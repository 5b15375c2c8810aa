// Damped best responses in turn, for any linear game, with the memory held down by truncation.
#pragma once

#include <optional>

#include "lqgame/memory.h"
#include "lqgame/recorder.h"
#include "methods/guarantees/goal.h"

namespace lqgame::guarantees {

/// The strategies with the gap of their certificate.
Candidate Certified(const Game& game, Profile strategies);

/// Each player in turn moves `share` of the way to its best response, and truncates its memory.
/// A player whose response is unbounded stays as it is. Empty if the loop
/// turns unstable, or no one can move.
std::optional<Profile> PlayRound(const Game& game, Profile profile, double share,
                                 const TruncationOptions& truncation);

/// Plays rounds until it meets the goal or stalls, and returns the best strategies on the way.
Candidate Relax(const Game& game, Candidate start, const Goal& goal, Recorder& recorder);

/// Drops as much memory as the goal's gap allows.
void Compress(const Game& game, const Goal& goal, Candidate* candidate);

/// The largest memory of a strategy.
Index LargestMemory(const Profile& profile);

}  // namespace lqgame::guarantees
