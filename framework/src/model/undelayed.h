// A game with delays as an equivalent one in which every delay is 1, which is all that methods and
// best responses know.
//
// A *late* player, of delay d > 1, has its last d − 1 readings appended to the state, and reads the
// oldest without further noise. An *early* player, of delay 0, reads at step t what it will use at
// t + 1:  C (A x + B u + w) + v'. If its noise is correlated with any other, that noise is appended
// to the state too. A player who sees the state must not see what is appended, and so becomes an
// early player with C = I and V = 0.
//
// An early player needs y₀ before step 0. A finite game therefore gains idle steps in front. With a
// discount γ, a stationary loop costs the same if the noise of x₀ and y₀ is moved into that of
// every step, at the weight (1 − γ) / γ.
#pragma once

#include <optional>
#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

class Undelayed {
 public:
  /// Throws InputError if multiplicative noise keeps a reading from being taken early.
  explicit Undelayed(const Game& game);

  /// In discrete time. The first states are the given game's.
  const Game& game() const { return plain_; }

  /// The number of idle steps in front.
  int lead() const { return lead_; }
  bool is_early(int player) const { return SeatOf(player).delay == 0; }
  /// Whether X0 has been moved into W, so that only stationary strategies cost the same.
  bool moved_start() const { return moved_start_; }

  /// Strategies of game() that play as these do. Each memory starts with the given one, which for a
  /// late player lacks the readings that it still holds back.
  Profile Lift(const Profile& profile) const;

  /// The reverse, for a strategy that reads what its player does in game(). `into_memory`, if
  /// given, is a matrix that adds to the memory, and is brought along.
  Strategy Lower(int player, Strategy strategy, Matrix* into_memory = nullptr) const;

 private:
  struct Seat {
    int delay = 1;
    Range readings;  // In the plain game.
    Range held;      // In its state: a late player's readings, the newest first.
  };

  const Seat& SeatOf(int player) const { return seats_[static_cast<std::size_t>(player)]; }
  void Arrange();
  void CheckMultiplicativeNoise() const;
  /// Step t of the given game. Steps below 0 are idle.
  Model Step(int t) const;
  GameSpec Describe() const;

  /// The C of an early player at step t, or at the last step if t is past it.
  Matrix Sensor(int player, int t) const;
  /// What that player's reading of step t + 1 has beyond the plain game's of step t.
  Vector ReadingOffset(int player, int t) const;

  void LiftEarly(int player, Strategy* strategy) const;
  void LowerEarly(int player, const Matrix& first_gain, Strategy* strategy,
                  Matrix* into_memory) const;
  Matrix DropLead(int player, Strategy* strategy) const;

  Game given_, plain_;
  std::vector<Seat> seats_;
  std::vector<Index> early_readings_;  // Of the given game.
  Range early_noise_;                  // In the plain state. Empty if it is independent.
  Index states_ = 0, readings_ = 0;
  int lead_ = 0;
  bool moved_start_ = false;
};

/// The game with every delay above 1 made 1, but that of `responder`. A strategy holds its readings
/// back itself, so only a player who may change its strategy needs such a delay.
Game WithoutHeldDelays(const Game& game, std::optional<int> responder = {});

}  // namespace lqgame
