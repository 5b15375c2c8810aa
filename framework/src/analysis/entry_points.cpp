// The functions of lqgame/analysis.h. They check their arguments and find the game that is really
// played. All else in this folder takes that game, and a profile known to fit it.
#include <fmt/format.h>

#include "analysis/best_response.h"
#include "analysis/certificate.h"
#include "analysis/delays.h"
#include "analysis/local.h"
#include "analysis/moments.h"
#include "lqgame/error.h"

namespace lqgame {

Model CloseLoop(const Game& game, const Profile& profile, std::optional<int> open_player, int t) {
  RequireLinear(game);
  if (t < 0 || (game.finite() && t >= game.horizon())) {
    throw InputError(fmt::format("step {} is outside the horizon", t));
  }
  const Game played = GameAsPlayed(game, profile);
  return Loop(played, profile, open_player).At(t);
}

Evaluation Evaluate(const Game& game, const Profile& profile) {
  const Game played = GameAsPlayed(game, profile);
  if (played.nonlinear() != nullptr) {
    Assessment local = AssessLocally(played, profile, false);
    return {local.stable, std::move(local.costs)};
  }
  if (played.has_delays()) return EvaluateWithDelays(played, profile);
  return EvaluateLoop(Loop(played, profile)).evaluation;
}

Response BestResponse(const Game& game, const Profile& profile, int player) {
  RequireLinear(game);
  const Game played = GameAsPlayed(game, profile);
  if (played.has_delays()) return BestResponseWithDelays(played, profile, player);
  return BestResponseAsPlayed(played, profile, player);
}

Assessment AssessProfile(const Game& game, const Profile& profile, bool certify,
                         const Matrix& likely_P) {
  const Game played = GameAsPlayed(game, profile);
  if (played.nonlinear() != nullptr) return AssessLocally(played, profile, certify);
  if (played.has_delays()) return AssessWithDelays(played, profile, certify);
  return AssessAsPlayed(played, profile, certify, nullptr, likely_P);
}

Certificate Certify(const Game& game, const Profile& profile) {
  return AssessProfile(game, profile, true).certificate.value_or(Certificate{});
}

}  // namespace lqgame
