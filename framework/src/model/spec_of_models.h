// The way back from what algorithms read to what a user writes.
#pragma once

#include <vector>

#include "lqgame/game.h"

namespace lqgame {

/// By objective: the game's one cost, or else each player's.
std::vector<const CostSpec*> Objectives(const GameSpec& spec);

/// A cost of only the three final terms, with their defaults filled in.
CostSpec FinalTerms(const GameSpec& spec, const CostSpec& cost);

/// The description, in discrete time and with all delays 1, of the game with these steps in place
/// of its own. `readings` places each player's in them, and is empty for one who sees the state.
/// Their state may be longer than the game's: the rest starts at zero and has no final cost.
GameSpec SpecOfModels(const Game& game, const Schedule<Model>& models,
                      const std::vector<Range>& readings);

/// M in the top left corner of a matrix of zeros.
Matrix PaddedTo(const Matrix& M, Index rows, Index cols);

}  // namespace lqgame
