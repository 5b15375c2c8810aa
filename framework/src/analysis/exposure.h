// What multiplicative noise does to one decision maker, as noise and as a cost.
#pragma once

#include <optional>
#include <vector>

#include "analysis/loop.h"

namespace lqgame {

/// At one step of a loop with an open player.
struct Exposure {
  Moments signals;  ///< Of its state and input.
  Matrix price;     ///< Of a disturbance of its next state and readings.
};

/// One for each step, or a single one on an infinite horizon.
using Exposures = std::vector<Exposure>;

/// Sets `effective` to the model in which additive noise and weights stand for the multiplicative
/// noise.
void MakeAdditive(const Model& model, const Exposure& exposure, Model* effective);

/// Those under `strategy`, for the open player of `loop`, which has only that player's cost. Empty
/// if the loop is not stable in mean square, or overflows.
std::optional<Exposures> ExposuresUnder(const Loop& loop, const Player& player,
                                        const Strategy& strategy);

/// The same on an infinite horizon, but with the multiplicative noise of `model`, the open loop's,
/// held at its size and price `before`. That is quicker, and needs no stability in mean square.
std::optional<Exposures> LaggedExposuresUnder(const Loop& loop, const Player& player,
                                              const Strategy& strategy, const Model& model,
                                              const Exposure& before);

/// The largest relative difference.
double Distance(const Exposures& first, const Exposures& second);

/// Moves the second moments and prices this share of the way to `target`.
void MoveTowards(const Exposures& target, double share, Exposures* exposures);

}  // namespace lqgame
