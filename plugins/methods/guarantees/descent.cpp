#include "methods/guarantees/descent.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace lqgame::guarantees {
namespace {

/// Each try at least halves the share, so after these a step would gain next to nothing.
constexpr int kTriesPerStep = 6;

/// A mixture with less than this share of a reply is the opponent's old strategy again.
constexpr double kLeastShareOfReply = 0.01;

// The gradient of a guarantee is that of the cost against a fixed reply. So the best response to
// the reply is a Newton step that leaves out how the reply will change: it points downhill, and
// goes too far.
class Descent {
 public:
  Descent(Bracket& bracket, int player, const Goal& goal)
      : bracket_(bracket), game_(bracket.game()), player_(player), goal_(goal) {}

  /// False if no step gains anything.
  bool Step() {
    const Guarantee from = bracket_[player_];
    const Guarantee counter = Counter(from);
    if (!counter.bounded()) return false;
    bracket_.Offer(counter);
    if (bracket_.gap() <= goal_.gap) return true;

    // Against the fixed reply, the loss falls along a parabola, by `promise` at a full step.
    const double promise = from.loss + counter.loss;
    for (int attempt = 0; attempt < kTriesPerStep; ++attempt) {
      const double share = share_;
      const std::optional<Compensator> moved =
          MoveTowards(game_, from, counter.reply, share, Allowance(share));
      const Guarantee trial = moved ? Assess(game_, player_, *moved) : Guarantee();
      const double bend = trial.loss - from.loss + 2 * promise * share;
      share_ = std::clamp(bend > 0 ? promise * share * share / bend : 1, share / 4, 1.0);
      if (bracket_.Offer(trial)) return true;
      share_ = std::min(share_, share / 2);
    }
    return false;
  }

 private:
  Trim Allowance(double share) const {
    constexpr double kShareOfGain = 1e-3;  // What truncation may take back of a step.
    const double gap = std::clamp(bracket_.gap(), goal_.gap, 1.0);
    return {goal_.max_memory, kShareOfGain * share * share * gap * bracket_.scale()};
  }

  /// The opponent's reply, cut down, as a strategy of its own. If that is not bounded, as much of
  /// it as can be blended into the opponent's best strategy.
  Guarantee Counter(const Guarantee& from) const {
    const int opponent = 1 - player_;
    const std::optional<Balanced> reply = Balance(game_, opponent, from.reply, from.strategy);
    if (!reply) return {};
    const Compensator target = reply->Truncated(Allowance(share_));
    Guarantee counter = Assess(game_, opponent, target);
    for (double share = 0.5;
         !counter.bounded() && bracket_[opponent].bounded() && share > kLeastShareOfReply;
         share /= 2) {
      const std::optional<Compensator> moved =
          MoveTowards(game_, bracket_[opponent], target, share, Allowance(share));
      if (moved) counter = Assess(game_, opponent, *moved);
    }
    return counter;
  }

  Bracket& bracket_;
  const Game& game_;
  int player_;
  Goal goal_;
  double share_ = 0.5;
};

}  // namespace

void Descend(Bracket& bracket, int player, const Goal& goal, const std::function<bool()>& proceed) {
  constexpr std::size_t kWindow = 12;  // The gap must halve in so many steps.
  if (!bracket[player].bounded()) return;
  Descent descent(bracket, player, goal);
  std::vector<double> gaps;
  while (bracket.gap() > goal.gap) {
    const bool moved = descent.Step();
    if (!proceed() || !moved) return;
    gaps.push_back(bracket.gap());
    if (gaps.size() > kWindow && !(gaps.back() < gaps[gaps.size() - 1 - kWindow] / 2)) return;
  }
}

void Compress(Bracket& bracket, const Goal& goal) {
  std::array<std::optional<Balanced>, 2> balanced;
  for (int player = 0; player < 2; ++player) {
    const Guarantee& guarantee = bracket[player];
    balanced[player] = Balance(bracket.game(), player, guarantee.strategy, guarantee.reply);
    if (!balanced[player]) return;
  }
  // The smallest memory that serves both, and then what either can spare besides.
  const auto shrink = [&](std::initializer_list<int> players) {
    Index largest = 0;
    for (const int player : players) largest = std::max(largest, bracket[player].strategy.memory());
    for (Index memory = 0; memory < largest; ++memory) {
      Bracket trial = bracket;
      for (const int player : players) {
        if (memory >= bracket[player].strategy.memory()) continue;
        trial.Replace(Assess(bracket.game(), player, balanced[player]->Truncated({memory})));
      }
      if (std::abs(trial.gap()) <= goal.gap) {
        bracket = trial;
        return;
      }
    }
  };
  shrink({0, 1});
  shrink({0});
  shrink({1});
}

}  // namespace lqgame::guarantees
