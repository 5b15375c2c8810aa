// The cost and the certificate together, so that the loop is evaluated once.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/analysis.h"

namespace lqgame {

/// (upper − lower) / max(|upper|, |lower|), or ∞ unless both are finite.
double Gap(double lower, double upper);

struct Assessment {
  bool stable = false;  ///< This and `costs` are those of Evaluate.
  std::vector<double> costs;
  std::optional<Certificate> certificate;
};

/// Evaluate and, if asked, Certify. `likely_P` is that of EvaluateCosts.
Assessment AssessProfile(const Game& game, const Profile& profile, bool certify,
                         const Matrix& likely_P = {});

/// The same, for a profile known to fit and the game in which it is played. If that game's start
/// has been moved into its noise (see Undelayed), `unmoved` is the game with its true noise.
Assessment AssessAsPlayed(const Game& played, const Profile& profile, bool certify,
                          const Game* unmoved = nullptr, const Matrix& likely_P = {});

}  // namespace lqgame
