#include "methods/guarantees/start.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "methods/guarantees/optimize.h"

namespace lqgame::guarantees {
namespace {

/// The game in which the opponent's input also carries white noise of this variance.
Game WithRestlessOpponent(const Game& game, int player, double variance) {
  const Range inputs = game.player(1 - player).inputs;
  const auto B = Columns(game.model().B, inputs);
  GameSpec spec = game.spec();
  MultiplyAdd(B, B.transpose(), spec.W.values().front(), variance);
  return Game(std::move(spec));
}

/// The size of the cost with full information, or failing that of one input.
double TypicalCost(const StandardForm& form) {
  const Profile informed = Pair(form.game(), 0, form.FullInformation(0), form.FullInformation(1));
  const double cost = std::abs(Evaluate(form.game(), informed).costs[0]);
  return cost > 0 ? cost : (form.offset() != 0 ? std::abs(form.offset()) : 1);
}

/// Best responses to an opponent with full information, who is more and more restless. The more it
/// is, the more the player trusts its sensor, and the nearer it comes to its own full-information
/// strategy, which is bounded.
std::vector<Compensator> Designs(const StandardForm& form, int player, Index memory) {
  const Compensator opponent = form.FullInformation(1 - player);
  const double typical = TypicalCost(form);
  std::vector<Compensator> designs;
  for (const double variance : {1e-6, 1e-2, 1e-1, 1.0, 1e1, 1e2, 1e3, 1e4, 1e6, 1e8}) {
    const Game game = WithRestlessOpponent(form.game(), player, variance * typical);
    const Guarantee informed = Assess(game, 1 - player, opponent);
    if (!informed.bounded()) continue;
    if (const std::optional<Balanced> design = Balance(game, player, informed.reply, opponent)) {
      designs.push_back(design->Truncated({memory}));
    }
  }
  return designs;
}

/// The same strategy where every signal shrinks by `factor` at each step.
Compensator Damped(Compensator strategy, double factor) {
  strategy.F *= factor;
  strategy.G *= factor;
  return strategy;
}

/// A stable strategy that plays a share of this one. The maximiser is always safe if timid enough,
/// unless the state weight is indefinite.
Compensator Timid(const Compensator& strategy, double share) {
  Compensator timid = Damped(strategy, 1 / std::max(1.0, SpectralRadius(strategy.F) / 0.99));
  timid.H *= share;
  timid.D *= share;
  return timid;
}

Game Damped(const Game& game, double factor) {
  GameSpec spec = game.spec();
  spec.A.values().front() *= factor;
  for (PlayerSpec& player : spec.players) player.B.values().front() *= factor;
  return Game(std::move(spec));
}

/// With a heavy enough discount any strategy is bounded. This lifts the discount by stages, and at
/// each uses the barrier to move away from the edge.
Guarantee Anneal(const Game& game, int player, Compensator strategy, Recorder& recorder) {
  const auto assess = [&](double factor) {
    return Assess(Damped(game, factor), player, Damped(strategy, factor));
  };
  double factor = 0;
  for (int stage = 0; stage < 40 && recorder.running() && !assess(1).bounded(); ++stage) {
    double safe = factor, unsafe = 1;
    for (int step = 0; step < 16; ++step) {
      const double middle = (safe + unsafe) / 2;
      (assess(middle).bounded() ? safe : unsafe) = middle;
    }
    if (safe - factor <= 2e-3 * (1 - factor)) break;
    factor = stage == 0 ? std::max(safe - (1 - safe) / 2, safe / 2) : safe - (safe - factor) / 5;
    const Guarantee start = assess(factor);
    if (!start.bounded()) break;
    const Path path{
        .scale = std::abs(start.loss), .first_barrier = 1, .last_barrier = 1, .patience = 30};
    if (!(path.scale > 0)) break;
    strategy =
        Damped(Optimize(Damped(game, factor), start, path, recorder).centre.strategy, 1 / factor);
  }
  return Assess(game, player, std::move(strategy));
}

}  // namespace

Bracket FindStart(const StandardForm& form, Index memory, Recorder& recorder) {
  const Game& game = form.game();
  Bracket bracket(form);
  for (int player = 0; player < 2; ++player) {
    std::vector<Compensator> designs = Designs(form, player, memory);
    if (designs.empty()) designs.push_back(Idle(game, player));
    bracket.Replace({player, designs.front()});
    for (const Compensator& design : designs) bracket.Offer(Assess(game, player, design));
    if (player == 1 && !bracket[player].bounded()) {
      for (double share = 0.5; share > 1e-3; share /= 2) {
        bracket.Offer(Assess(game, player, Timid(designs.front(), share)));
      }
    }
    if (!bracket[player].bounded()) {
      bracket.Offer(Anneal(game, player, designs[designs.size() / 3], recorder));
    }
  }
  return bracket;
}

}  // namespace lqgame::guarantees
