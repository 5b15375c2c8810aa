#include "methods/guarantees/fixed_memory.h"

#include <algorithm>
#include <cmath>

#include "methods/guarantees/dither.h"

namespace lqgame::guarantees {
namespace {

/// New memory is mixed in at the first of these shares, each a third of the last, that costs less
/// than the barrier's weight.
constexpr double kFirstShare = 0.3;
constexpr double kLeastShare = 1e-3;

/// A bounded strategy near the guarantee's, with up to `memory` coordinates. The new ones come from
/// the best response to its reply, which is where the strategy is wanting; if that is unbounded,
/// from the best response to `opponent`.
Guarantee Grow(const Game& game, const Guarantee& guarantee, const Guarantee& opponent,
               Index memory, double barrier) {
  const Guarantee from = Assess(game, guarantee.player, guarantee.strategy, barrier);
  if (!from.bounded()) return guarantee;
  Guarantee counter = Assess(game, opponent.player, from.reply, barrier);
  if (!counter.bounded()) counter = Assess(game, opponent.player, opponent.strategy, barrier);
  if (!counter.bounded()) return guarantee;

  counter.reply.L.resize(counter.reply.memory(), 0);  // Its noise is only the barrier's.

  Guarantee grown = from;
  for (double share = kFirstShare; share > kLeastShare; share /= 3) {
    const std::optional<Compensator> moved =
        MoveTowards(game, from, counter.reply, share, {memory});
    if (!moved) continue;
    Guarantee trial = Assess(game, from.player, *moved, barrier);
    if (!trial.bounded() || IsBluff(game, trial, opponent)) continue;
    grown = std::move(trial);
    if (grown.barrier_loss < from.barrier_loss + barrier) break;
  }
  return grown;
}

}  // namespace

bool Improve(Bracket& bracket, int player, const MinimaxOptions& options, double first_barrier,
             Recorder& recorder) {
  const Game& game = bracket.game();
  // Near an equilibrium, the reply to a good opponent is a good start.
  const Guarantee rival = bracket[1 - player];
  if (rival.bounded()) {
    if (const std::optional<Balanced> reply = Balance(game, player, rival.reply, rival.strategy)) {
      const Index memory = std::min(options.memory, game.num_states());
      bracket.Offer(Assess(game, player, reply->Truncated({memory})));
    }
  }
  Guarantee from = bracket[player];
  if (!from.bounded()) return false;
  Path path{.scale = bracket.scale(), .first_barrier = first_barrier};
  // Other strategies are built from a reply, and must not inherit the barrier's noise unasked.
  const auto offer = [&](const Guarantee& found) {
    bracket.Offer(options.private_noise ? found : Assess(game, player, found.strategy));
  };
  while (from.strategy.memory() < options.memory && recorder.running()) {
    path.last_barrier = std::max(options.tolerance, MinimaxOptions::kCoarse);
    const Optimum coarse = Optimize(game, from, rival, path, recorder);
    offer(coarse.guarantee);
    path.scale = bracket.scale();
    path.first_barrier = path.last_barrier;

    const Index before = from.strategy.memory();
    const double barrier = path.last_barrier * path.scale;
    from = coarse.centre;
    if (options.private_noise && before + 2 <= options.memory) {
      from = AddDither(game, from, rival, barrier, path.scale);
    }
    if (from.strategy.memory() > before) continue;
    from = Grow(game, from, rival, std::min(options.memory, before + game.num_states()), barrier);
    if (from.strategy.memory() <= before) break;
  }
  path.last_barrier = options.tolerance;
  const Optimum fine = Optimize(game, from, rival, path, recorder);
  offer(fine.guarantee);
  return fine.converged;
}

std::vector<Security> SolveStationaryMinimax(const Game& game, const MinimaxOptions& options,
                                             int players, Recorder& recorder) {
  const StandardForm form(game);
  Bracket bracket = FindStart(form, options.memory, players, recorder);
  std::vector<Security> securities;
  for (int player = 0; player < players; ++player) {
    const bool converged = Improve(bracket, player, options, Path::kFirstBarrier, recorder);
    securities.push_back({.loss = game.player(player).sign * form.offset() + bracket[player].loss,
                          .converged = converged,
                          .start = bracket.start(player)});
  }
  for (int player = 0; player < players && options.pad; ++player) {
    Guarantee padded = bracket[player];
    padded.strategy = Resized(padded.strategy, options.memory);
    bracket.Replace(std::move(padded));
  }
  Profile profile = bracket.Strategies();
  for (int player = 0; player < players; ++player) {
    securities[player].strategy = std::move(profile[player]);
  }
  return securities;
}

}  // namespace lqgame::guarantees
