// From filters and gains to what a method returns.
#pragma once

#include <vector>

#include "lqgame/beliefs.h"
#include "lqgame/method.h"

namespace lqgame::plugins {

/// Collects strategies and details, for the one step of a stationary game or for each step of a
/// finite one, in any order.
class Transcript {
 public:
  explicit Transcript(const Game& game);

  void AddCovariance(int t, const Matrix& covariance);
  void AddControl(int t, const std::vector<Filter>& filters, const Gains& gains,
                  const std::vector<CostToGo>& cost_to_go);

  /// Its summary is left for the caller to fill in.
  Solution Take() { return std::move(solution_); }

 private:
  template <typename T>
  T& At(Schedule<T>& schedule, int t) const;

  const Game& game_;
  Solution solution_;
};

}  // namespace lqgame::plugins
