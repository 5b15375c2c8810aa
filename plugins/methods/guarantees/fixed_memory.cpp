#include "methods/guarantees/fixed_memory.h"

#include <algorithm>
#include <cmath>

namespace lqgame::guarantees {

Guarantee Grow(const Game& game, const Guarantee& guarantee, const Guarantee& opponent,
               Index memory, double barrier, bool private_noise) {
  const Guarantee from = Assess(game, guarantee.player, guarantee.strategy, barrier);
  if (!from.bounded()) return guarantee;
  Guarantee counter = Assess(game, opponent.player, from.reply, barrier);
  if (!counter.bounded()) counter = Assess(game, opponent.player, opponent.strategy, barrier);
  if (!counter.bounded()) return guarantee;

  // The reply's own noise lies along the directions in which noise costs least.
  if (!private_noise) counter.reply.L.resize(counter.reply.memory(), 0);

  Guarantee grown = from;
  for (double share = 0.3; share > 1e-3; share /= 3) {
    const std::optional<Compensator> moved =
        MoveTowards(game, from, counter.reply, share, {memory});
    if (!moved) continue;
    Guarantee trial = Assess(game, from.player, *moved, barrier);
    if (!trial.bounded()) continue;
    grown = std::move(trial);
    if (grown.barrier_loss < from.barrier_loss + barrier) break;
  }
  return grown;
}

MinimaxResult SolveMinimax(const StandardForm& form, const MinimaxOptions& options,
                           Progress& progress) {
  const Game& game = form.game();
  const Index n = game.num_states(), memory = options.memory > 0 ? options.memory : n;
  MinimaxResult result{FindStart(form, memory, progress)};
  Bracket& bracket = result.bracket;
  for (int player = 0; player < 2; ++player) {
    const Guarantee& best = bracket[player];
    if (!best.bounded()) continue;
    Path path{.scale = bracket.scale(), .private_noise = options.private_noise, .rival = bracket[1 - player]};
    Guarantee from = best;
    while (from.strategy.memory() < memory && progress.running()) {
      path.last_barrier = std::max(options.tolerance, 1e-4);
      const Optimum coarse = Optimize(game, from, path, progress);
      bracket.Offer(coarse.guarantee);
      path.scale = bracket.scale();
      path.first_barrier = path.last_barrier;
      const Index before = from.strategy.memory();
      from = Grow(game, coarse.centre, bracket[1 - player], std::min(memory, before + n),
                  path.last_barrier * path.scale, options.private_noise);
      if (from.strategy.memory() <= before) break;
    }
    path.last_barrier = options.tolerance;
    const Optimum fine = Optimize(game, from, path, progress);
    bracket.Offer(fine.guarantee);
    result.converged[player] = fine.converged;
  }
  return result;
}

}  // namespace lqgame::guarantees
