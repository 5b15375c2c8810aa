// The quantities that estimators and controllers exchange, and the equations that they share.
//
// Each player with a sensor keeps an estimate zᵢ of the state, with error eᵢ = x − zᵢ. The errors
// stack into e (see Player::error), and X = (x, e) is the joint state.
#pragma once

#include <vector>

#include "lqgame/game.h"

namespace lqgame {

/// uᵢ = Kᵢ zᵢ + kᵢ, stacked over the players. zᵢ is x itself for a player who sees the state.
struct Gains {
  Matrix K;
  Vector k;
};

/// z' = A z + B u + c + L (y − C z), for the player's own input u and reading y.
struct Filter {
  Matrix A, B, C, L;
  Vector c;
};

/// Xᵀ P X + 2 pᵀX, up to a constant.
struct CostToGo {
  Matrix P;
  Vector p;
};

/// The game at one step, as an estimator or controller is to see it.
struct StepContext {
  const Game& game;
  /// Read this, not game.model(t): the method has folded any multiplicative noise into an
  /// estimator's covariances and a controller's weights, so that a plugin can ignore that noise.
  const Model& model;
  /// The step, or kStationary on an infinite horizon.
  int t;

  static constexpr int kStationary = -1;
};

/// How errors move before any reading is used, when each player takes its own estimate for
/// everyone's:  e' = A e + (w, w, …), and the innovations are ν = C e + v.
struct ErrorDynamics {
  void Update(const StepContext& context, const Gains& gains);

  /// Completes the filter of such a player, once its gain L is set.
  void CompleteFilter(const StepContext& context, const Gains& gains, const Player& player,
                      Filter* filter) const;

  Matrix A, C;
};

/// How the joint state moves under given filters:  X' = A X + B u + c + G (w, v).
struct JointDynamics {
  /// `filters` has an entry for each player; those of players who see the state are not read.
  void Update(const StepContext& context, const std::vector<Filter>& filters);

  Matrix A, B, G;
  Vector c;
};

/// Sets `joint_gain` to the matrix 𝐊 with u = 𝐊 X + k.
void JointGain(const Game& game, const Matrix& K, Matrix* joint_gain);

}  // namespace lqgame
