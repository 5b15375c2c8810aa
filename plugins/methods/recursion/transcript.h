// From filters and gains to what a method returns.
#pragma once

#include <vector>

#include "lqgame/beliefs.h"
#include "lqgame/method.h"

namespace lqgame::plugins {

/// Strategies, as yet without gains, in which the memory of a player with a sensor is its estimate.
Profile EstimatingProfile(const Game& game);

/// Collects strategies and details, for the one step of a stationary game or for each step of a
/// finite one, in any order. A step that repeats the last is stored once.
class Transcript {
 public:
  explicit Transcript(const Game& game);
  Transcript(const Transcript&) = delete;

  /// Starts again. Writing as many steps as before allocates nothing.
  void Rewind();

  /// `correction` is that of EstimatorOutput.
  void AddEstimation(int t, const Matrix& covariance, const Matrix& correction);
  void AddControl(int t, const std::vector<Filter>& filters, const Gains& gains,
                  const std::vector<CostToGo>& cost_to_go);

  /// Step t is the same as the one that was added last.
  void RepeatEstimation(int t) { estimation_.Repeat(t); }
  void RepeatControl(int t) { control_.Repeat(t); }

  /// Ends the transcript. The summary is left for the caller to fill in.
  Solution Take();

 private:
  /// Until Take, a schedule holds its distinct values in the order in which they were added.
  struct Order {
    void Add(int t);
    void Repeat(int t);
    template <typename T>
    T& Latest(Schedule<T>& schedule) const;

    std::vector<std::size_t> index;  // By step.
    std::size_t count = 0;
  };

  template <typename T>
  void Arrange(const Order& order, Schedule<T>* schedule) const;

  const Game& game_;
  Order estimation_, control_;
  Solution solution_;
  Schedule<Matrix> covariance_;
  std::vector<Schedule<Matrix>> corrections_;  // By player.
  std::vector<Schedule<Matrix>> cost_to_go_;   // By objective.
};

}  // namespace lqgame::plugins
