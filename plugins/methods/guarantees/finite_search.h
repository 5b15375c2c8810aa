// Improves a guarantee on a finite horizon, at a fixed memory.
#pragma once

#include <vector>

#include "methods/guarantees/central_path.h"
#include "methods/guarantees/chart.h"
#include "methods/guarantees/worst_case.h"

namespace lqgame::guarantees {

/// The unknowns are the terms of every step. The game is a standard one: see FiniteForm.
class FiniteSearch final : public BarrierProblem {
 public:
  /// `start` must be bounded. `scale` is the size of the cost.
  FiniteSearch(const WorstCaseAnalysis& analysis, Steps start, double scale);

  /// The point of the path at its last barrier.
  const Steps& centre() const { return centre_; }
  /// The best on the way, and so no worse than the start.
  const Steps& best() const { return best_; }
  double best_loss() const { return best_loss_; }

  void SetBarrier(double barrier) override;
  double value() const override { return centre_loss_ / scale_; }
  int ChooseUnknowns() override;
  bool Evaluate(const double* theta, double* value, double* gradient) override;
  bool cheap() const override { return true; }

 private:
  const WorstCaseAnalysis& analysis_;
  double scale_;
  double barrier_ = 0;
  Steps centre_, best_;
  double centre_loss_ = kInfinity, best_loss_;
  std::vector<Chart> charts_;
};

}  // namespace lqgame::guarantees
