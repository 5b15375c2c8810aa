// First and second moments of a loop with no open inputs, and the costs that follow from them.
#pragma once

#include <optional>
#include <vector>

#include "analysis/loop.h"
#include "lqgame/analysis.h"

namespace lqgame {

/// The moments one step later.
Moments Advance(const Model& loop, const Moments& now);

/// The dual: the weight Q on a state, plus the discounted cost-to-go P of the state that follows.
Matrix CostToGoStep(const Model& loop, double discount, Matrix Q, const Matrix& P);

/// The stationary cost-to-go of the weight Q. Empty if the loop is not stable in mean square.
std::optional<Matrix> StationaryCostToGo(const Model& loop, double discount, const Matrix& Q);

/// The stationary moments. With a discount γ, those of a process that restarts from `start` with
/// probability 1 − γ at each step, which are the time averages with weights (1 − γ) γᵗ. Empty if
/// the loop is not stable in mean square.
std::optional<Moments> StationaryMoments(const Model& loop, double discount, const Moments& start);

/// Whether the loop's second moments, discounted, decay when its inputs and additive noise are
/// zero.
bool IsMeanSquareStable(const Model& loop, double discount);

/// What a stationary cost for each step is multiplied by: Σ γᵗ, or 1 for an average.
inline double Lifetime(double discount) { return discount < 1 ? 1 / (1 - discount) : 1; }

/// An expected cost, with the sum of the sizes of its terms, which sets its round-off.
struct Tally {
  void Add(const Cost& cost, const Moments& moments, double weight);

  double value = 0;
  double magnitude = 0;
};

double ExpectedCost(const Cost& cost, const Moments& moments);

struct LoopEvaluation {
  Evaluation evaluation;
  std::vector<double> magnitudes;  ///< By objective.
};

LoopEvaluation EvaluateLoop(Loop loop);

/// The same, but it may leave out the moments, if the costs are quicker to find without them.
/// `likely_P` is a guess at the cost-to-go of x and the estimation errors, which is never trusted.
LoopEvaluation EvaluateCosts(Loop loop, const Matrix& likely_P = {});

}  // namespace lqgame
