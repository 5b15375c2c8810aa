// Filter gains when the weight Γ couples the players' estimation errors.
#pragma once

#include <string>
#include <vector>

#include "lqgame/beliefs.h"

namespace lqgame::plugins {

/// Why the coupled equations are too large for this game, or nothing.
std::string CoupledGainsRefusal(const Game& game);

/// Why `gamma` is no weight for this game's errors, or nothing.
std::string WeightRefusal(const Game& game, const Matrix& gamma);

/// Makes tr(Γ Σ⁺) stationary in each player's own gain, for the Γ of its own objective:
///
///   Σⱼ Γᵢⱼ (Lⱼ E νⱼνᵢᵀ − E eⱼνᵢᵀ) = 0.
///
/// `L` is block diagonal and arrives holding the uncoupled gains, which solve these conditions when
/// Γ is block diagonal. Throws SolveError if the conditions are singular.
void CoupleGains(const StepContext& context, const std::vector<Matrix>& weights,
                 const Matrix& innovation, const Matrix& correlation, Matrix* L);

}  // namespace lqgame::plugins
