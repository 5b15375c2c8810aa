// First and second moments of a loop with no open inputs, and the costs that follow from them.
#pragma once

#include <optional>
#include <vector>

#include "analysis/loop.h"
#include "lqgame/analysis.h"

namespace lqgame {

/// The moments one step later.
Moments Advance(const Model& loop, const Moments& now);

/// The stationary moments. With a discount γ, those of a process that restarts from `start` with
/// probability 1 − γ at each step, which are the time averages with weights (1 − γ) γᵗ. Empty if
/// the loop is not stable in mean square.
std::optional<Moments> StationaryMoments(const Model& loop, double discount, const Moments& start);

/// Whether the loop's second moments, discounted, decay when its inputs and additive noise are
/// zero.
bool IsMeanSquareStable(const Model& loop, double discount);

/// An expected cost, with the sum of the sizes of its terms, which sets its round-off.
struct Tally {
  void Add(const Cost& cost, const Moments& moments, double weight);

  double value = 0;
  double magnitude = 0;
};

struct LoopEvaluation {
  Evaluation evaluation;
  std::vector<double> magnitudes;  ///< By objective.
};

LoopEvaluation EvaluateLoop(Loop loop);

}  // namespace lqgame
