#include "analysis/delays.h"

#include "model/undelayed.h"

namespace lqgame {

Evaluation EvaluateWithDelays(const Game& played, const Profile& profile) {
  const Undelayed plain(WithoutHeldDelays(played));
  const Profile lifted = plain.Lift(profile);
  Evaluation evaluation = Evaluate(plain.game(), lifted);
  if (evaluation.mean.size() == 0) return evaluation;

  // The lifted state and each lifted memory start with the given one.
  std::vector<Index> kept;
  Index start = 0;
  const auto keep = [&](Index given, Index whole) {
    for (Index i = 0; i < given; ++i) kept.push_back(start + i);
    start += whole;
  };
  keep(played.num_states(), plain.game().num_states());
  for (std::size_t i = 0; i < profile.size(); ++i) keep(profile[i].memory(), lifted[i].memory());
  evaluation.mean = Vector(evaluation.mean(kept));
  evaluation.covariance = Matrix(evaluation.covariance(kept, kept));
  return evaluation;
}

Response BestResponseWithDelays(const Game& played, const Profile& profile, int player) {
  const Undelayed plain(WithoutHeldDelays(played, player));
  Response response = BestResponse(plain.game(), plain.Lift(profile), player);
  if (response.bounded) {
    response.strategy = plain.Lower(player, std::move(response.strategy), &response.from_input);
  }
  return response;
}

Assessment AssessWithDelays(const Game& played, const Profile& profile, bool certify) {
  const Undelayed plain(certify ? played : WithoutHeldDelays(played));
  if (!certify || !plain.moved_start()) {
    return AssessProfile(plain.game(), plain.Lift(profile), certify);
  }
  // Without a discount nothing is moved.
  GameSpec spec = played.Discretized().spec();
  spec.discount = 1;
  const Profile lifted = plain.Lift(profile);
  const Game unmoved = GameAsPlayed(Undelayed(Game(std::move(spec))).game(), lifted);
  return AssessAsPlayed(GameAsPlayed(plain.game(), lifted), lifted, certify, &unmoved);
}

}  // namespace lqgame
