#pragma once

#include "lqgame/analysis.h"

namespace lqgame {

/// BestResponse, for a profile known to fit and the game in which it is played.
Response BestResponseAsPlayed(const Game& played, const Profile& profile, int player);

}  // namespace lqgame
