// Builds the description of a zero-sum game from models, and varies it.
#pragma once

#include <vector>

#include "lqgame/game.h"

namespace lqgame::guarantees {

/// The model of each step, or the only one of a game that does not vary.
std::vector<Model> Models(const Game& game);

/// The zero-sum game with these players and models, and their first costs. Multiplicative noise is
/// left out. The horizon, the discount, the first state and the final cost are the caller's to set.
GameSpec SpecFromModels(const std::vector<Player>& players, const std::vector<Model>& models);

/// The model without drift, linear weights or a constant, in inputs ũ with u = input_scale · ũ.
Model ScaledWithoutMeans(const Model& model, const Matrix& input_scale);

/// The game in which the opponent's input also carries white noise of this variance.
Game WithNoisyOpponent(const Game& game, int player, double variance);

/// The game with these players' penalties on their own inputs multiplied by `factor`.
Game WithPenaltiesScaled(const Game& game, const std::vector<int>& players, double factor);

}  // namespace lqgame::guarantees
