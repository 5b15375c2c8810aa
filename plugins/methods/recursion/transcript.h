// From filters and gains to what a method returns.
#pragma once

#include <vector>

#include "lqgame/beliefs.h"
#include "lqgame/method.h"

namespace lqgame::plugins {

/// Collects strategies and details, for the one step of a stationary game or for each step of a
/// finite one, in any order. Writing a step again allocates nothing.
class Transcript {
 public:
  explicit Transcript(const Game& game);
  Transcript(const Transcript&) = delete;

  void AddCovariance(int t, const Matrix& covariance);
  void AddControl(int t, const std::vector<Filter>& filters, const Gains& gains,
                  const std::vector<CostToGo>& cost_to_go);

  /// Ends the transcript. The summary is left for the caller to fill in.
  Solution Take();

 private:
  template <typename T>
  T& At(Schedule<T>& schedule, int t) const;

  const Game& game_;
  Solution solution_;
  Schedule<Matrix> covariance_;
  std::vector<Schedule<Matrix>> cost_to_go_;  // By objective.
};

}  // namespace lqgame::plugins
