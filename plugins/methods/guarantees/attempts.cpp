#include "methods/guarantees/attempts.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "lqgame/memory.h"
#include "lqgame/solvability.h"
#include "lqgame/solve.h"
#include "methods/guarantees/finite_minimax.h"
#include "methods/guarantees/relaxation.h"
#include "methods/guarantees/restate.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::guarantees {
namespace {

/// The paper's strategies are only a start, so they are not worth many digits or iterations.
constexpr const char* kStartTolerance = "1e-6";
constexpr const char* kStartIterations = "5000";

/// What a first response may lose to truncation: far less than its distance from an equilibrium.
constexpr double kStartError = 1e-6;

/// On the way to the true penalties, an equilibrium is followed only this closely.
constexpr double kPathGap = 1e-3;

/// The reciprocal of the factor on the penalties rises from 0 to 1 in steps of the first size. A
/// step that loses the equilibrium is halved, down to the last.
constexpr double kFirstStride = 1.0 / 4;
constexpr double kLastStride = 1.0 / 16;

Candidate FromThePaper(const Game& game, const Goal& goal, Recorder& /*recorder*/) {
  SolveOptions options{.certify = false};
  options.method.options = {{"tolerance", kStartTolerance}, {"max_iterations", kStartIterations}};
  Result paper;
  try {
    paper = Solve(game, options);
    if (!paper.converged()) return {};
    for (int player = 0; player < game.num_players(); ++player) {
      if (paper.strategies[player].memory() <= goal.max_memory) continue;
      paper.strategies[player] = TruncateMemory(game, paper.strategies, player, {goal.max_memory});
    }
  } catch (const InputError&) {
    return {};  // The paper's recursion asks more of a game than a best response does.
  } catch (const SolveError&) {
    return {};
  }
  return Certified(game, std::move(paper.strategies));
}

Candidate FromIdlePlayers(const Game& game, const Goal& goal, Recorder& /*recorder*/) {
  std::optional<Profile> first =
      PlayRound(game, IdleProfile(game), 1, {goal.max_memory, kStartError});
  return first ? Certified(game, std::move(*first)) : Candidate();
}

/// With heavy penalties the other players hardly act, and responses to idle players are nearly an
/// equilibrium. This follows it from there.
Candidate FromHeavyPenalties(const Game& game, const Goal& goal, Recorder& recorder) {
  std::vector<int> others;
  for (int player = 1; player < game.num_players(); ++player) others.push_back(player);
  const Goal loose{kPathGap, goal.max_memory};
  Profile profile;
  for (double reached = 0, stride = kFirstStride; stride >= kLastStride && recorder.running();) {
    const double next = std::min(reached + stride, 1.0);
    const Game easier = WithPenaltiesScaled(game, others, 1 / next);
    Candidate near =
        profile.empty() ? FromIdlePlayers(easier, loose, recorder) : Certified(easier, profile);
    if (std::isfinite(near.gap)) {
      if (next == 1) return near;
      near = Relax(easier, std::move(near), loose, recorder);
    }
    if (near.gap <= loose.gap) {
      profile = std::move(near.strategies);
      reached = next;
    } else {
      stride /= 2;
    }
  }
  return {};
}

Candidate FromMinimax(const Game& game, const MinimaxOptions& options, Recorder& recorder) {
  try {
    std::vector<Security> sides = SolveFiniteMinimax(game, options, 2, recorder);
    return Certified(game, {std::move(sides[0].strategy), std::move(sides[1].strategy)});
  } catch (const SolveError& error) {
    if (error.status() == Status::kUnbounded) throw;
    return {};
  }
}

Candidate FromQuietMinimax(const Game& game, const Goal& goal, Recorder& recorder) {
  return FromMinimax(game,
                     {.memory = std::min(game.num_states(), goal.max_memory),
                      .tolerance = MinimaxOptions::kCoarse},
                     recorder);
}

Candidate FromNoisyMinimax(const Game& game, const Goal& goal, Recorder& recorder) {
  return FromMinimax(game,
                     {.memory = std::min(2 * game.num_states(), goal.max_memory),
                      .tolerance = MinimaxOptions::kCoarse,
                      .private_noise = true},
                     recorder);
}

struct StartingPoint {
  const char* route;
  Candidate (*find)(const Game&, const Goal&, Recorder&);
};

}  // namespace

Candidate SearchFromSeveralStarts(const Game& game, const Goal& goal, Recorder& recorder) {
  plugins::RequireWellPosed(game);
  const bool duel = game.zero_sum() && game.num_players() == 2 && !game.has_multiplicative_noise();

  std::vector<StartingPoint> starts = {{"the paper's strategies", FromThePaper}};
  if (duel && game.finite()) {
    starts.push_back({"the strategies of minimax", FromQuietMinimax});
    if (goal.private_noise) {
      starts.push_back({"the strategies of minimax with private noise", FromNoisyMinimax});
    }
  } else {
    starts.push_back({"responses to idle players", FromIdlePlayers});
    starts.push_back({"an equilibrium followed from heavier penalties", FromHeavyPenalties});
  }

  Candidate best;
  for (std::size_t i = 0; i < starts.size() && best.gap > goal.gap && recorder.running(); ++i) {
    Candidate found = starts[i].find(game, goal, recorder);
    if (i == 0 && std::isinf(found.gap)) {
      const std::string proof = WhyNoValue(game);
      if (!proof.empty()) throw SolveError(Status::kUnbounded, "the game has no value: " + proof);
    }
    if (found.strategies.empty()) continue;
    found = Relax(game, std::move(found), goal, recorder);
    if (!best.strategies.empty() && !(found.gap < best.gap)) continue;
    best = {std::move(found.strategies), found.gap, static_cast<int>(i) + 1, starts[i].route};
  }
  if (best.gap <= goal.gap) Compress(game, goal, &best);
  return best;
}

}  // namespace lqgame::guarantees
