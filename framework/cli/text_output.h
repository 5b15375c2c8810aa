// The rows that solve, certify and simulate print for people.
#pragma once

#include <string>

#include "cli/terminal.h"
#include "lqgame/solve.h"

namespace lqgame::cli {

/// Ten digits, or "unbounded".
std::string FormatCost(double cost);

/// "cost", or in a general-sum game "cost of" and the player.
std::string CostLabel(const Game& game, int objective);

ListingRow GameRow(const Game& game);

/// Adds whichever of memories, costs and certificate the result has.
void AddOutcome(const Game& game, const Result& result, Listing* rows);

}  // namespace lqgame::cli
