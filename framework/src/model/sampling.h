// From continuous time to the steps of a game, exactly.
#pragma once

#include "lqgame/game.h"

namespace lqgame {

/// The step of a model whose terms are rates and intensities, when inputs are held for
/// spec.sample_time. The integrals are those of Van Loan, "Computing integrals involving the matrix
/// exponential" (1978). Throws InputError if they overflow.
Model Sample(const GameSpec& spec, const Model& rates);

/// What a rate of cost that is constant over a sample adds to the cost of the step, for each unit.
double HoldWeight(const GameSpec& spec);

/// Checks the keys that concern time, and refuses what cannot be sampled exactly. The matrices must
/// have passed their checks.
void CheckTime(const GameSpec& spec);

/// A warning if the time is not stated and A looks like a derivative, and otherwise nothing.
std::string TimeWarning(const GameSpec& spec);

}  // namespace lqgame
