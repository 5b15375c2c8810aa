// A nonlinear game with strategies plugged into it. Its state is X = (x, ξ₁, ξ₂, …).
//
// A strategy is linear in the deviations from its plan z̄ = (x̄, ū). If the plan has gains K, then ξ
// is the deviation of an estimate, which expects the signals ẑ = z̄ + (ξ, K ξ), and ξ' also gains
// all that is not linear in f(ẑ) − G h(ẑ). For a filter that predicts with the model, that makes
//
//   x̂' = f(ẑ) + G (y − h(ẑ)).
#pragma once

#include <vector>

#include "lqgame/discretization.h"

namespace lqgame::nonlinear {

/// A run without noise. One column for each step.
struct LoopPath {
  Matrix states;          ///< X, with horizon + 1 columns.
  Matrix signals;         ///< z = (x, u).
  Vector costs;           ///< By objective.
  int undefined_at = -1;  ///< The step at which the run had to end, if it did.
};

/// The derivatives of one step: dz = to_signals dX, and dX' = from_signals dz + the memories' own.
struct LoopSlopes {
  Matrix to_signals, from_signals;
  std::vector<Matrix> of_memory;  ///< By player.
  Matrix costs;                   ///< Objectives by signals.
};

/// The gradients of one objective's total cost, with one column for each step.
struct LoopGradient {
  Matrix costates;  ///< By X.
  Matrix signals;   ///< By z, as if it were pushed after the players have acted.
};

class TrueLoop {
 public:
  /// The profile must have passed Validate, and outlive this. Throws InputError if a plan does not
  /// fit the game.
  TrueLoop(const Discretization& equations, const Profile& profile);

  const Discretization& equations() const { return equations_; }
  const Game& game() const { return equations_.game(); }
  const Profile& profile() const { return profile_; }
  Range memory(int player) const { return seats_[player].memory; }
  const Vector& start() const { return start_; }
  bool has_filter(int player) const { return !seats_[player].linear_part.empty(); }

  /// The players choose their inputs.
  void Act(int t, const Vector& X, Vector* z) const;
  /// They take in their readings, to which `noise` is added if it is not empty. This sets the
  /// memories of `next`.
  void Observe(int t, const Vector& X, const Vector& z, const Vector& noise, Vector* next) const;
  /// The signals ẑ that a player with a filter expects, and their derivative by its memory.
  Vector Expected(int t, int player, const Vector& X) const;
  Matrix ExpectedSlope(int t, int player) const;

  /// `nudges`, if it is not empty, is added to the inputs.
  LoopPath Roll(const Matrix& nudges = {}) const;
  /// Roll, but it throws SolveError where the path is undefined.
  LoopPath RollToEnd() const;
  [[noreturn]] void ThrowUndefined(int t, const Vector& X, const Vector& z) const;

  /// These are not finite where a derivative is undefined.
  std::vector<LoopSlopes> Differentiate(const LoopPath& path) const;
  LoopGradient Gradient(const LoopPath& path, const std::vector<LoopSlopes>& slopes,
                        int objective) const;

 private:
  // For a filter:  ξ' = linear_part ξ + f + (f(ẑ) − f(z̄)) + G (y − ȳ − (h(ẑ) − h(z̄))).
  struct Seat {
    Range memory;
    bool reads_state = false;
    std::vector<Matrix> linear_part;
    Matrix planned_next, planned_readings;  ///< f(z̄) and h(z̄), in this game.
  };

  void PrepareFilter(int player);
  /// The derivative of f(ẑ) − G h(ẑ) by the memory.
  Matrix FilterSlope(int t, int player, const Vector& expected) const;

  Discretization equations_;
  const Profile& profile_;
  std::vector<Seat> seats_;
  Vector start_;
};

}  // namespace lqgame::nonlinear
