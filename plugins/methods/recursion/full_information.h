// The game in which every player sees the state, which gives the other games their start.
#pragma once

#include "methods/recursion/parts.h"

namespace lqgame::plugins {

Game WithFullInformation(const Game& game);

/// Parts that solve such a game.
Parts FullInformationParts();

/// The gains of a finite game if everyone saw the state, packed step after step, and zero before
/// `first_step`. Throws SolveError, naming the step, if that game has no unique equilibrium.
Vector FullInformationGains(const Game& game, int first_step = 0);

}  // namespace lqgame::plugins
