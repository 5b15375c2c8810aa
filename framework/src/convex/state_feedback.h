// The stationary zero-sum game in which the minimiser sees the state, and the maximiser sees the
// minimiser's input too. The cost must be convex while the maximiser is idle.
#pragma once

#include <optional>

#include "lqgame/equations.h"
#include "lqgame/game.h"

namespace lqgame {

/// [Q N; Nᵀ R], and [A B] times √discount.
Matrix StepWeights(const Game& game);
Matrix StepDynamics(const Game& game);

/// What a step adds to the total, with the cost-to-go P, as a form in (x, u₁, u₂).
Matrix StepBalance(const Game& game, const Matrix& P);

/// With the cost-to-go xᵀP x and s = (x, u₁), a step raises the total by
///
///   sᵀ weights s − (u₂ − policy · s)ᵀ penalty (u₂ − policy · s).
struct CompletedSquare {
  Matrix weights, policy, penalty;
  /// [A B₁] + B₂ · policy, times √discount.
  Matrix dynamics;
};

/// Empty unless `penalty` is positive definite.
std::optional<CompletedSquare> CompleteSquare(const Game& game, const Matrix& P);

/// The saddle point, if the minimiser's gain keeps the loop stable by itself.
RiccatiSolution SolveStateFeedback(const Game& game);

}  // namespace lqgame
