// Near an equilibrium of a zero-sum game this is successive under-relaxation: with a share s that
// is small enough, the distance falls by 1 − s in each round, and the gap by its square. A larger
// share overshoots. Players with costs of their own may instead creep, and do best with full steps.
#include "methods/guarantees/relaxation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "methods/guarantees/extrapolation.h"

namespace lqgame::guarantees {
namespace {

/// This gains a digit in each round, and suits all but strongly coupled games.
constexpr double kFirstStep = 0.7;

/// Below this share, so many rounds would be needed that another start is the better hope.
constexpr double kLeastStep = 0.08;

/// A cycle is so many rounds and an extrapolation, which removes about as many slow modes.
constexpr int kRoundsPerCycle = 6;

/// What a cycle leaves of the best gap. Above the first, full steps may do better. Above the second
/// it has stalled, and kMostStalls in a row end the search.
constexpr double kFastProgress = 0.03;
constexpr double kSlowProgress = 0.7;
constexpr int kMostStalls = 4;

/// An extrapolation trades slow errors for ones that the next rounds remove quickly. So it is taken
/// even if it widens the gap, up to this factor.
constexpr double kLargestSetback = 10;

/// What truncation may lose, as a share of the square of a round's step. Extrapolation magnifies
/// it.
constexpr double kTruncationShare = 1e-5;

class Relaxation {
 public:
  Relaxation(const Game& game, Candidate start, const Goal& goal, Recorder& recorder)
      : game_(game), goal_(goal), recorder_(recorder), best_(start), current_(std::move(start)) {}

  Candidate Run() {
    double share = kFirstStep;
    for (int stalls = 0; stalls < kMostStalls && share > kLeastStep && unfinished();) {
      const double before = best_.gap;
      const Trend trend = PlayCycle(share);
      if (std::isinf(best_.gap)) break;
      const double left = best_.gap / before;
      stalls = left < kSlowProgress || trend == Trend::kLost ? 0 : stalls + 1;
      if (trend == Trend::kLost || stalls > (trend == Trend::kRising ? 0 : 1)) {
        share /= 2;
        current_ = best_;
      } else if (share == kFirstStep && trend == Trend::kFalling && left > kFastProgress) {
        share = 1;
      }
    }
    return std::move(best_);
  }

 private:
  /// Of the gap in a cycle's last round. It is lost if a response has become unbounded.
  enum class Trend { kFalling, kRising, kLost };

  bool unfinished() const { return best_.gap > goal_.gap && recorder_.running(); }

  TruncationOptions Truncation(double share) const {
    return {goal_.max_memory, kTruncationShare * share * share * std::min(best_.gap, 1.0)};
  }

  Candidate Record(std::optional<Profile> profile) {
    Candidate candidate = profile ? Certified(game_, std::move(*profile)) : Candidate();
    if (candidate.gap < best_.gap) best_ = candidate;
    recorder_.Record(best_.gap);
    return candidate;
  }

  Trend PlayCycle(double share) {
    std::vector<Profile> iterates = {current_.strategies};
    Trend trend = Trend::kFalling;
    for (int round = 0; round < kRoundsPerCycle && unfinished(); ++round) {
      const double before = current_.gap;
      current_ = Record(PlayRound(game_, iterates.back(), share, Truncation(share)));
      if (current_.strategies.empty()) return Trend::kLost;
      if (std::isinf(current_.gap) && std::isfinite(best_.gap)) return Trend::kLost;
      trend = current_.gap < before ? Trend::kFalling : Trend::kRising;
      iterates.push_back(current_.strategies);
    }
    if (!unfinished()) return trend;
    Candidate limit = Record(Extrapolate(game_, iterates, Truncation(share)));
    if (limit.gap < kLargestSetback * current_.gap) current_ = std::move(limit);
    return trend;
  }

  const Game& game_;
  const Goal& goal_;
  Recorder& recorder_;
  Candidate best_, current_;
};

}  // namespace

Candidate Certified(const Game& game, Profile strategies) {
  Candidate candidate{std::move(strategies)};
  try {
    candidate.gap = Certify(game, candidate.strategies).gap;
  } catch (const SolveError&) {
    candidate.gap = kInfinity;  // What cannot be verified guarantees nothing.
  }
  return candidate;
}

std::optional<Profile> PlayRound(const Game& game, Profile profile, double share,
                                 const TruncationOptions& truncation) {
  bool moved = false;
  try {
    for (int player = 0; player < game.num_players(); ++player) {
      Response response = BestResponse(game, profile, player);
      if (!response.bounded) continue;
      profile[player] = share < 1 ? MixStrategies(game, profile, player, response.strategy, share)
                                  : std::move(response.strategy);
      profile[player] = TruncateMemory(game, profile, player, truncation);
      moved = true;
    }
    Validate(game, profile);
  } catch (const SolveError&) {
    return {};
  }
  return moved ? std::optional(std::move(profile)) : std::nullopt;
}

Candidate Relax(const Game& game, Candidate start, const Goal& goal, Recorder& recorder) {
  return Relaxation(game, std::move(start), goal, recorder).Run();
}

// By bisection on a limit that all players share.
void Compress(const Game& game, const Goal& goal, Candidate* candidate) {
  const Profile whole = candidate->strategies;
  for (Index enough = LargestMemory(whole), too_little = -1; enough - too_little > 1;) {
    const Index memory = (enough + too_little + 1) / 2;
    Profile profile = whole;
    double gap = kInfinity;
    try {
      for (int player = 0; player < game.num_players(); ++player) {
        if (profile[player].memory() <= memory) continue;
        profile[player] = TruncateMemory(game, profile, player, {.max_memory = memory});
      }
      gap = Certify(game, profile).gap;
    } catch (const SolveError&) {
      gap = kInfinity;
    }
    (gap <= goal.gap ? enough : too_little) = memory;
    if (gap > goal.gap) continue;
    candidate->strategies = std::move(profile);
    candidate->gap = gap;
  }
}

Index LargestMemory(const Profile& profile) {
  Index memory = 0;
  for (const Strategy& strategy : profile) memory = std::max(memory, strategy.memory());
  return memory;
}

}  // namespace lqgame::guarantees
