// Games that consist of parts which have nothing to do with each other, such as one for each
// vehicle of a fleet. Work that grows as n³ is far less when it is done part by part.
#pragma once

#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

/// A game of the same players, on some of the states. Its costs add up to those of the whole.
struct IndependentPart {
  Game game;
  /// Where its states, stacked inputs and stacked readings are in the whole, in ascending order.
  std::vector<Index> states, inputs, readings;
  /// Its share of the profile, if one was given.
  Profile profile;
};

/// The parts that no term of the game, or of the profile, couples, in whatever order the variables
/// are. Small ones are joined, and so are those in which a player has no input or no reading.
/// Empty unless there are two or more, and the game is stationary and linear, with delays of 1 and
/// no multiplicative noise. A profile must fit the game, which must be GameAsPlayed.
std::vector<IndependentPart> SplitIntoParts(const Game& game, const Profile& profile = {});

}  // namespace lqgame
