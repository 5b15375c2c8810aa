// The games that the semidefinite program takes.
#pragma once

#include "lqgame/game.h"

namespace lqgame {

/// Throws InputError with the reason of WhyNoGuaranteeProgram, if there is one.
void RequireGuaranteeProgram(const Game& game);

}  // namespace lqgame
