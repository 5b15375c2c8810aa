// The analyses of a game in which some delay is not 1, by way of its undelayed form. Each takes a
// profile known to fit, and the game in which it is played.
#pragma once

#include "analysis/certificate.h"

namespace lqgame {

Evaluation EvaluateWithDelays(const Game& played, const Profile& profile);
Response BestResponseWithDelays(const Game& played, const Profile& profile, int player);
Assessment AssessWithDelays(const Game& played, const Profile& profile, bool certify);

}  // namespace lqgame
