// A barrier method: minimises loss + ε · barrier by BFGS, for ever smaller ε.
#pragma once

#include "lqgame/recorder.h"

namespace lqgame::guarantees {

struct Path {
  /// At a tenth of the cost, the barrier keeps the first steps well inside the bounded strategies.
  static constexpr double kFirstBarrier = 0.1;

  double scale = 1;  ///< The size of the cost. The barriers are relative to it.
  /// ε falls from the first to the last, which bounds the error that it leaves.
  double first_barrier = kFirstBarrier;
  double last_barrier = 1e-8;
  /// The most iterations to spend on one barrier.
  int patience = 1'000'000;
};

/// A search among strategies. Its iterate is the best that it has seen at the present barrier.
/// Barriers and values are relative to Path::scale.
class BarrierProblem {
 public:
  virtual ~BarrierProblem() = default;

  virtual void SetBarrier(double barrier) = 0;
  /// The loss of the iterate, with the barrier.
  virtual double value() const = 0;
  /// Chooses unknowns θ that are zero at the iterate, and returns their number: 0 if it cannot.
  virtual int ChooseUnknowns() = 0;
  /// The loss with the barrier, and its gradient. False where the strategy is not bounded.
  virtual bool Evaluate(const double* theta, double* value, double* gradient) = 0;
  /// See SmoothProblem::cheap.
  virtual bool cheap() const { return false; }
};

/// Returns whether it ended at a local minimum for the last barrier.
bool FollowCentralPath(BarrierProblem& problem, const Path& path, Recorder& recorder);

}  // namespace lqgame::guarantees
