// Where a stationary solve begins.
#pragma once

#include <optional>

#include "methods/recursion/stationary_map.h"

namespace lqgame::plugins {

/// As at the end of a long game: the cost-to-go is one step's cost, and nobody acts. Value
/// iteration from here follows ever longer games.
Unknowns ColdStart(const Steps& steps);

/// The gains of the full-information game, or failing that the minimiser's own, with each player's
/// Kalman filter. Throws InputError if the game is not well posed, and SolveError if the gains must
/// be those of a saddle point and there is none.
std::optional<Unknowns> WarmStart(const Steps& steps);

/// The gains that are best for the sum of the players' costs, with each one's cost-to-go under full
/// information. Empty if there are none that stabilise.
std::optional<Unknowns> CooperativeStart(const Steps& steps);

/// The same for the `number`th of a seeded sequence of random stabilising gains.
std::optional<Unknowns> RandomStart(const Steps& steps, int number);

}  // namespace lqgame::plugins
