// Whether it pays to leave the stable loops: to let the state grow, or to make it.
#pragma once

#include "analysis/loop.h"
#include "analysis/regulator.h"

namespace lqgame {

/// What one who minimises a model's first cost gains, beyond the best that a stable loop gives.
enum class Growth {
  kFutile,     ///< Proved: nothing.
  kPossible,   ///< A finite amount, or it cannot be told.
  kUnlimited,  ///< Proved: on a long enough horizon the cost has no lower bound.
};

/// The most steps of a Riccati recursion to take in search of a proof: about a second's work.
int RecursionBudget(Index states);

/// Whether a step of such a recursion has changed its cost-to-go by round-off alone.
bool IsAtRest(const Matrix& P, const Matrix& later);

/// For one who sees the state, and whose best stable loop is `regulator`. Without multiplicative
/// noise, kUnlimited holds whatever it sees. The long horizons end with the weight `final_weight`,
/// or with none if that is empty.
Growth JudgeGrowth(const Model& model, double discount, const Regulator& regulator,
                   const Matrix& final_weight = {});

/// Whether inputs fixed in advance were found to lower the cost without bound on a finite horizon.
bool OpenLoopInputPays(const Model& model, double discount);

/// Whether, with its inputs idle, the model's second moments grow and take its first cost to −∞.
bool IdlingPays(const Model& model, double discount, const Moments& start);

}  // namespace lqgame
