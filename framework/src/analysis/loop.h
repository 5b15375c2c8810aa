// A game with strategies plugged into it.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

struct Moments {
  Vector mean;
  Matrix covariance;
};

/// The state is x and then the memories of the strategies, in the order in which they were plugged.
/// A loop refers to its game and strategies, which must fit each other and outlive it.
class Loop {
 public:
  /// Plugs in every strategy of the profile but that of `open_player`.
  Loop(const Game& game, const Profile& profile, std::optional<int> open_player = {});

  /// This loop with its open player's strategy plugged in too.
  Loop ClosedBy(const Strategy& strategy) const;

  /// From now on the loop has one cost: that which this player minimises.
  void KeepCostOf(const Player& player);
  std::size_t num_costs() const;

  const Game& game() const { return *game_; }
  Index size() const { return start_.mean.size(); }
  const Moments& start() const { return start_; }
  /// How the state at the start follows from an estimate of x₀ that every player shares.
  Matrix FromEstimate() const;

  /// The model at step t. It is valid until the next call.
  const Model& At(int t);
  /// Whether these two steps have the same model, as most of a long horizon do.
  bool AreAlike(int first, int second) const;
  /// For the last step asked for, the plugged strategies play u = input_gain · state +
  /// input_offset.
  const Matrix& input_gain() const { return input_gain_; }
  const Vector& input_offset() const { return input_offset_; }

  std::vector<Cost> FinalCosts() const;

 private:
  struct Seat {
    const Player* player;
    const Strategy* strategy;
    Range memory;
  };

  void Plug(const Player& player, const Strategy& strategy);
  void StackStrategies(int t);
  void CloseDynamics(const Model& open);
  void CloseCost(const Cost& open, Cost* closed);
  template <typename Close>
  void CloseCosts(const std::vector<Cost>& open, Close close, std::vector<Cost>* closed) const;
  void CloseNoise(const MultiplicativeNoise& open, MultiplicativeNoise* closed) const;

  const Game* game_;
  const Player* open_player_ = nullptr;
  const Player* cost_owner_ = nullptr;
  Range open_inputs_, open_readings_;
  std::vector<Seat> seats_;
  Moments start_;
  bool varies_ = false;

  std::optional<int> step_;  // That of the members below.
  Model model_;
  Matrix input_gain_, reading_gain_, all_inputs_, weighted_gain_;
  Vector input_offset_, input_slope_;
};

}  // namespace lqgame
