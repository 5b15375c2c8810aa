#include "lqgame/solvability.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/best_response.h"
#include "analysis/no_value.h"
#include "analysis/riccati_step.h"
#include "analysis/saddle.h"
#include "analysis/semidefinite.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

// The first player for whom R + BᵀPB is not strictly convex in what it minimises, if any.
const Player* FirstWithoutOptimum(const Game& game, const Matrix& curvature) {
  for (const Player& player : game.players()) {
    if (!IsDefinite(Block(curvature, player.inputs, player.inputs), player.sign)) return &player;
  }
  return nullptr;
}

}  // namespace

std::vector<Mode> UnmovedModes(const Game& game, const Matrix& A, const Matrix& B) {
  const double root = std::sqrt(game.discount());
  std::vector<Mode> modes = UnstabilizableModes(root * A, B);
  for (Mode& mode : modes) mode.eigenvalue /= root;
  return modes;
}

Range StabilizingInputs(const Game& game) {
  return game.zero_sum() ? game.player(0).inputs : Range{0, game.num_inputs()};
}

std::optional<Breakdown> FindBreakdown(const Game& game) {
  const Index n = game.num_states();
  const int steps = game.finite() ? game.horizon() : RecursionBudget(n);
  Cost value{.Q = game.finite() ? game.final_costs().front().Q : Matrix::Zero(n, n)};
  RiccatiStep step;
  for (int to_go = 1; to_go <= steps; ++to_go) {
    CheckInterrupt();
    step.Expand(game.model(game.finite() ? steps - to_go : 0), game.discount(), value);
    const Matrix& curvature = step.curvature();
    if (!curvature.allFinite()) return Breakdown{to_go};
    if (FirstWithoutOptimum(game, curvature) != nullptr || !step.FindSaddle()) {
      Breakdown breakdown{to_go};
      for (const Player& player : game.players()) {
        const Matrix own = player.sign * Block(curvature, player.inputs, player.inputs);
        if (!IsSemidefinite(own)) breakdown.gainer = &player;
      }
      return breakdown;
    }
    step.Contract(&value);
    if (!game.finite() && IsAtRest(value.Q, step.replaced())) break;
  }
  return {};
}

bool HasStationaryValue(const Game& game) {
  const RiccatiSolution saddle = SolveSaddlePoint(game);
  return saddle && GrowthForMaximizer(game, saddle) != Growth::kUnlimited;
}

// The gainer adds a large input of its own choosing. Against a linear strategy it knows what that
// does to the state, except for what multiplicative noise makes of it.
std::string WhyNoValue(const Game& game) {
  if (!game.zero_sum()) return {};
  if (std::string proof = ProveNoValueByDoubling(game); !proof.empty()) return proof;
  const std::optional<Breakdown> breakdown = FindBreakdown(game);
  if (!breakdown || breakdown->gainer == nullptr) return {};
  const Player& gainer = *breakdown->gainer;
  if (game.has_multiplicative_noise() && !gainer.sees_state) return {};
  if (!game.finite() && IsHeldToStableLoops(game, gainer)) return {};
  if (!game.finite() && !game.has_multiplicative_noise() && HasStationaryValue(game)) {
    return {};  // The breakdown is an effect of the end.
  }
  return fmt::format("'{}' can gain without bound: {} its input earns more than its penalty",
                     gainer.name,
                     game.finite() ? fmt::format("at step {} from the end", breakdown->steps_to_go)
                                   : fmt::format("on a horizon of {}", breakdown->steps_to_go));
}

Growth GrowthForMaximizer(const Game& game, const RiccatiSolution& saddle) {
  if (game.num_players() < 2 || IsSurelySemidefinite(saddle.P)) return Growth::kFutile;
  const Game seen = game.WithStateSeenBy({0, 1});
  Profile profile = IdleProfile(seen);
  profile[0].D = Matrix(Rows(saddle.K, seen.player(0).inputs));
  Loop loop(seen, profile, 1);
  loop.KeepCostOf(seen.player(1));
  Model faced = loop.At(0);
  faced.multiplicative_noise.clear();
  const Range inputs = seen.player(1).inputs;
  return JudgeGrowth(faced, game.discount(),
                     {.riccati = {.P = -saddle.P,
                                  .K = Rows(saddle.K, inputs),
                                  .curvature = -Block(saddle.curvature, inputs, inputs)}});
}

RiccatiSolution SolveSaddlePoint(const Game& game) {
  if (!game.zero_sum()) throw InputError("only a zero-sum game has a saddle point");
  const Model& model = game.model();
  const Cost& cost = model.costs.front();
  const double root = std::sqrt(game.discount());
  const Matrix A = root * model.A, B = root * model.B;
  RiccatiSolution saddle = SolveRiccati(A, B, cost.Q, cost.R, cost.N);
  if (!saddle) return saddle;
  if (const Player* player = FirstWithoutOptimum(game, saddle.curvature)) {
    saddle.failure = fmt::format("R + B'PB is not {} definite for '{}'",
                                 player->sign > 0 ? "positive" : "negative", player->name);
    return saddle;
  }
  if (GrowthForMaximizer(game, saddle) == Growth::kFutile) return saddle;
  // Past the least penalty that gives a value, a stabilising solution can return.
  const Range inputs = game.player(0).inputs;
  if (!IsStable(A + Product(Columns(B, inputs), Rows(saddle.K, inputs)))) {
    saddle.failure = "the minimiser's gain is stabilising only with the maximiser's help";
  }
  return saddle;
}

AffineTerms SolveAffineTerms(const Model& model, double discount, const RiccatiSolution& solution) {
  const Cost& cost = model.costs.front();
  const Index n = model.A.rows();
  if (model.c.isZero(0) && cost.q.isZero(0) && cost.r.isZero(0)) {
    return {Vector::Zero(n), Vector::Zero(model.B.cols())};
  }
  const Matrix closed = discount * (model.A + Product(model.B, solution.K)).transpose();
  const Vector Pc = Product(solution.P, model.c);
  Vector p = cost.q + Product(solution.K.transpose(), cost.r) + Product(closed, Pc);
  if (!SolveInPlace(Matrix(Matrix::Identity(n, n) - closed), p)) {
    throw SolveError(Status::kNotConverged, "the optimal loop has a pole within round-off of 1");
  }
  Matrix slope = cost.r + Product(model.B.transpose(), Vector(Pc + p), discount);
  if (Vector k = -slope; SolveInPlace(solution.curvature, k)) return {std::move(p), std::move(k)};
  if (!MinimizeQuadratic(solution.curvature, &slope)) {
    throw SolveError(Status::kUnbounded, "an input without a penalty earns a linear reward");
  }
  return {std::move(p), slope};
}

}  // namespace lqgame
