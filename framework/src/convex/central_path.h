// The observer's program by Newton's method on the gain alone, which minimises
//
//   tr(Π cov(w − L v)) − μ log det(I − (G − L D)ᵀ Π (G − L D))
//
// for a falling μ, with Π from its Riccati equation. That is the cost against a maximiser who adds
// a dither to its policy, and is paid μ for the dither's entropy.
//
// It takes the games in which some errors cost nothing and others never occur, as delays make them.
// There the program in Π and Π L leaves L undetermined, its dual has no interior, and round-off
// decides how far its solver gets.
#pragma once

#include <functional>

#include "convex/error_system.h"

namespace lqgame {

struct Candidate {
  ObserverGain gain;
  double lower_bound = 0;  ///< On the cost of every gain.
};

/// A lower bound on the cost of every gain, which meets that of `gain` if it is the end of the
/// path.
double BoundFromGain(const ErrorSystem& system, const ObserverGain& gain);

/// Gives `is_enough` a gain and a bound for each μ, which are about μ apart for each input of the
/// maximiser, until it accepts them. The cost of `start` must be positive.
void FollowCentralPath(const ErrorSystem& system, ObserverGain start,
                       const std::function<bool(const Candidate&)>& is_enough);

}  // namespace lqgame
