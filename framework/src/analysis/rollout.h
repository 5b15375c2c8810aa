// One run of a game, a step at a time. It follows the game's and the strategies' own equations, and
// shares nothing with the closed-loop algebra that it serves to check.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/gaussian.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/strategy.h"

namespace lqgame {

class Rollout {
 public:
  /// The game is the one in which the profile is played. Without a seed there is no noise.
  Rollout(const Game& game, const Profile& profile, std::optional<std::uint64_t> seed);

  /// (x, ξ₁, ξ₂, …).
  Vector& state() { return state_; }
  Range memory(std::size_t player) const { return memories_[player]; }
  const Vector& inputs() const { return u_; }
  const Vector& disturbance() const { return w_; }

  /// The step's noise is drawn, and the players choose their inputs.
  void Act(int t);
  /// A step's cost at the present state and inputs, or a final cost at the present state.
  double Pay(const Cost& cost);
  /// The state moves, and the players take in what they read.
  void Advance(int t);

  /// Adds a draw of covariance factor · factorᵀ.
  void AddNoise(const Matrix& factor, Target sum);

 private:
  /// Draws the noise, and forms the readings as far as they do not depend on the inputs.
  void Observe(int t);
  Operand Reading(const Player& player) const;

  const Game& game_;
  const Profile& profile_;
  std::optional<Gaussian> gaussian_;
  std::vector<Range> memories_;
  Schedule<Matrix> W_factor_, V_factor_;
  Schedule<Matrix> joint_factor_;  // In their place, if the noise is correlated.
  std::vector<double> deltas_;     // Of the multiplicative noise.
  std::vector<Schedule<Matrix>> Z_factors_;
  Vector state_, next_, u_, y_, w_, noise_, draws_, state_slope_, input_slope_;
};

}  // namespace lqgame
