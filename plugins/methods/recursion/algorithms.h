// The ways to the paper's equilibrium. Each tries its starts in turn until one leads there.
#pragma once

#include <memory>

#include "methods/recursion/search.h"

namespace lqgame::plugins {

/// Each returns the map of its last run, for Search::Finish.
std::unique_ptr<GameMap> SweepHorizon(Search& search);
std::unique_ptr<GameMap> IterateValues(Search& search);
std::unique_ptr<GameMap> IteratePolicies(Search& search);

/// The game in which every player sees the state, and parts that solve it.
Game WithFullInformation(const Game& game);
Parts FullInformationParts();

}  // namespace lqgame::plugins
