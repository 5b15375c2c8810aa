// Whether a method takes a game.
#pragma once

#include <string>

#include "lqgame/method.h"

namespace lqgame {

/// The framework's reason, or else the method's own, or nothing. `game` is the one that the method
/// would be given. Throws SolveError if the method does.
std::string RefusalOf(const Method& method, const Game& game);

}  // namespace lqgame
