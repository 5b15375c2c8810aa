// The true loop to second order about its path without noise.
#pragma once

#include <vector>

#include "analysis/local/true_loop.h"

namespace lqgame::nonlinear {

class LoopExpansion {
 public:
  /// The loop must outlive this. Here and below, SolveError names a formula that is undefined.
  explicit LoopExpansion(const TrueLoop& loop);

  const LoopPath& path() const { return path_; }

  /// By objective, exact to first order in the covariances.
  std::vector<double> ExpectedCosts() const;

  /// The linear game of the deviations from the path, and the strategies as they act in it.
  Game LinearGame() const;
  Profile LinearProfile() const;

 private:
  /// What the curvature of step t adds to an expected cost, if X has the covariance S.
  double CostOfSpread(int t, int objective, const Matrix& S) const;
  Matrix NextCovariance(int t, const Matrix& S) const;
  Cost FinalCost(int objective) const;
  [[noreturn]] void ThrowUndefined(int t) const;

  const TrueLoop& loop_;
  const Game& game_;
  LoopPath path_;
  std::vector<LoopSlopes> slopes_;
  std::vector<Matrix> costates_;  ///< By objective.
};

}  // namespace lqgame::nonlinear
