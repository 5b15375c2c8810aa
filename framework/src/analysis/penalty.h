// A player's penalty on its own input, and the search for the smallest one that is enough.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lqgame/game.h"

namespace lqgame {

/// The player's block of R at step t, in the sign of its own minimisation. Throws InputError if
/// there is no such player.
Matrix Penalty(const Game& game, int player, int t = 0);

/// The r for which the player's block of R is r·I at every step, in the game's sign.
std::optional<double> ScalarPenalty(const Game& game, int player);

/// The game with the player's penalty multiplied by `factor`.
Game WithPenaltyScaled(const Game& game, int player, double factor);

/// The factor on the player's penalty above which `holds` is true of the game, to about 1e-8, by
/// bisection. Absent if a factor of 1e12 is not enough, and 0 if one of 1e-12 is.
std::optional<double> CriticalPenaltyFactor(const Game& game, int player,
                                            const std::function<bool(const Game&)>& holds);

/// "more than 2 times its present size (R below -16)".
std::string DescribePenaltyFactor(const Game& game, int player, double factor);

}  // namespace lqgame
