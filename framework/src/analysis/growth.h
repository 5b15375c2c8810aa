// Whether it pays to leave the stable loops: to let the state grow, or to make it.
#pragma once

#include "analysis/loop.h"
#include "analysis/regulator.h"

namespace lqgame {

/// What one who minimises a model's first cost gains, beyond the best that a stable loop gives.
enum class Growth {
  kFutile,     ///< Proved: nothing.
  kPossible,   ///< A finite amount, or it cannot be told.
  kAtTheEnd,   ///< Without bound on a horizon that ends, but no gain that lasts was found.
  kUnlimited,  ///< Proved: some growing input takes the cost to −∞.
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

/// Whether a sinusoid that grows was found to earn more than its penalty. Under multiplicative
/// noise it matters whether the state is seen, and so fed back.
bool GrowingInputPays(const Model& model, double discount, bool sees_state);

/// Whether, with its inputs idle, the model's second moments grow and take its first cost to −∞.
bool IdlingPays(const Model& model, double discount, const Moments& start);

}  // namespace lqgame
