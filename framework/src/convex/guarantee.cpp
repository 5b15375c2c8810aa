#include "lqgame/guarantee.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "convex/central_path.h"
#include "convex/observer_program.h"
#include "convex/scope.h"
#include "convex/state_feedback.h"
#include "lqgame/solvability.h"
#include "model/undelayed.h"

namespace lqgame {
namespace {

/// Each round solves the program in units taken from the last answer. One is usually enough.
constexpr int kMaxRounds = 4;

/// A penalty this close to the least one may be on either side of it, for all round-off can tell.
constexpr double kProofMargin = 1e-6;

/// The cost against a maximiser who sees the state and the strategy's memory, from the Riccati
/// equation of the whole loop. Infinite if there is no bound.
double WorstCost(const Game& game, const Strategy& strategy) {
  Profile profile = IdleProfile(game);
  profile[0] = strategy;
  const Model loop = CloseLoop(game, profile, 1);
  if (!IsStable(std::sqrt(game.discount()) * loop.A)) return kInfinity;
  const Cost& cost = loop.costs[0];
  const Index k = strategy.memory();
  Vector start(loop.A.rows());
  start << game.x0(), strategy.initial;
  const Game granted({.discount = game.discount(),
                      .A = loop.A,
                      .W = loop.W,
                      .c = loop.c,
                      .x0 = start,
                      .X0 = BlockDiagonal({game.X0(), Matrix::Zero(k, k)}),
                      .players = {{.name = game.player(1).name, .B = loop.B}},
                      .cost = CostSpec{.Q = Matrix(-cost.Q),
                                       .N = Matrix(-cost.N),
                                       .R = Matrix(-cost.R),
                                       .q = Vector(-cost.q),
                                       .r = Vector(-cost.r),
                                       .constant = -cost.constant}});
  const Response response = BestResponse(granted, IdleProfile(granted), 0);
  return response.bounded ? 0 - response.cost : kInfinity;
}

/// Both players' inputs with full information: u = K x + k.
struct SaddleInputs {
  Matrix K;
  Vector k;
};

Strategy OnState(const Game& game, const SaddleInputs& saddle) {
  const Player& player = game.player(0);
  return {.player = player.name,
          .reads_state = true,
          .D = Matrix(Rows(saddle.K, player.inputs)),
          .h = Vector(Rows(saddle.k, player.inputs))};
}

/// The observer expects both players to act on its estimate as they would on the state.
Strategy OnEstimate(const Game& game, const SaddleInputs& saddle, const Matrix& L) {
  const Model& model = game.model();
  const Player& player = game.player(0);
  const Matrix B = model.B - Product(L, Rows(model.D, player.readings));
  const Matrix identity = Matrix::Identity(game.num_states(), game.num_states());
  return {.player = player.name,
          .F = Matrix(model.A - Product(L, Rows(model.C, player.readings)) + Product(B, saddle.K)),
          .G = L,
          .H = Matrix(Rows(saddle.K, player.inputs)),
          .f = Vector(model.c + Product(B, saddle.k)),
          .h = Vector(Rows(saddle.k, player.inputs)),
          .initial = game.x0(),
          .from_estimate = identity,
          .to_estimate = identity};
}

void KeepIfBetter(const Game& game, Strategy strategy, GuaranteeResult& best) {
  try {
    if (const double cost = WorstCost(game, strategy); cost < best.guarantee) {
      best.guarantee = cost;
      best.strategy = std::move(strategy);
    }
  } catch (const SolveError& error) {  // A strategy at the very edge must not lose the others.
    best.message = error.what();
  }
}

/// The best strategy that the solver gives, or else the central path. It has none if no bounded one
/// is found.
GuaranteeResult Optimize(const Game& game, double tolerance) {
  const RiccatiSolution saddle = SolveStateFeedback(game);
  if (!saddle) return {.message = "with full information, " + saddle.failure};
  const SaddleInputs inputs{saddle.K, SolveAffineTerms(game.model(), game.discount(), saddle).k};
  const double informed = WorstCost(game, OnState(game, inputs));
  if (informed == kInfinity) return {.message = "the full-information gain fails its check"};
  if (game.player(0).sees_state) {
    return {.guarantee = informed, .error = saddle.residual, .strategy = OnState(game, inputs)};
  }

  const ErrorSystem system = MakeErrorSystem(game, saddle);
  const std::optional<ObserverGain> start = FindBoundedGain(system);
  if (!start) return {.message = "no observer was found"};
  GuaranteeResult best{.message = "every observer fails its check"};
  ObserverGain cheapest = *start;
  double bound = 0;  // On what the error costs.
  // Takes in a candidate, and says whether the search may end.
  const auto is_enough = [&](const Candidate& found) {
    KeepIfBetter(game, OnEstimate(game, inputs, found.gain.L), best);
    if (found.gain.cost < cheapest.cost) cheapest = found.gain;
    bound = std::max(bound, found.lower_bound);
    const double excess = std::abs(best.guarantee - informed - bound);
    best.error = excess == 0 ? 0 : excess / (std::abs(informed) + cheapest.cost);
    return best.error <= tolerance || !(cheapest.cost > 0);
  };
  if (is_enough({*start})) return best;
  for (int round = 0; round < kMaxRounds; ++round) {
    const std::optional<ObserverGain> gain = OptimizeObserver(system, cheapest);
    if (!gain) break;
    const bool is_cheaper = gain->cost < cheapest.cost;
    if (is_enough({*gain, BoundFromGain(system, *gain)})) return best;
    if (!is_cheaper) break;  // The next program would be the same.
  }
  FollowCentralPath(system, *start, is_enough);
  return best;
}

/// No bounded strategy was found. That proves nothing, so this looks for the proof.
GuaranteeResult ExplainAbsence(const Game& game, const std::string& failure) {
  const LeastPenalty least = FindLeastPenalty(game);
  if (least.factor > 1 + kProofMargin) {
    return {.status = Status::kUnbounded,
            .message = fmt::format("'{}' can gain without bound against every time-invariant "
                                   "linear strategy of '{}', whatever its memory: {}",
                                   game.player(1).name, game.player(0).name, least.explanation),
            .penalty_factor = least.factor};
  }
  return {.message = fmt::format("no bounded strategy was found, and no proof that there is none: "
                                 "{}. It is known that {}",
                                 failure, least.explanation)};
}

}  // namespace

GuaranteeResult SolveGuaranteeProgram(const Game& game, double tolerance) {
  RequireGuaranteeProgram(game);
  if (!(tolerance > 0)) throw InputError("tolerance", "expected a number above 0");
  GuaranteeResult result;
  try {
    const Undelayed plain(game);
    result = Optimize(plain.game(), tolerance);
    if (result.guarantee < kInfinity) result.strategy = plain.Lower(0, std::move(result.strategy));
  } catch (const SolveError& error) {
    result.message = error.what();
  }
  if (result.guarantee == kInfinity) return ExplainAbsence(game, result.message);
  const std::string claim = fmt::format("'{}' holds the cost to {:.7g} even if '{}' sees the state",
                                        game.player(0).name, result.guarantee, game.player(1).name);
  if (result.error <= tolerance) {
    result.status = Status::kConverged;
    result.message = claim + ", and no time-invariant linear strategy does better";
  } else {
    result.message = fmt::format(
        "{}, but that is shown to be the best only to {:.1e}, which is above tolerance {:g}", claim,
        result.error, tolerance);
  }
  return result;
}

}  // namespace lqgame
