// Why a payoff is unbounded, whether a game is well posed, and how much memory a strategy uses.
//
// A player's *penalty* is the weight that its own objective puts on its own input: its diagonal
// block of R. Functions that take a profile throw InputError if it does not fit the game.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/equations.h"
#include "lqgame/strategy.h"

namespace lqgame {

/// The sinusoid uₜ = Re(direction · exp(i · frequency · t)) that pays a player best. With a
/// discount it also grows, as discount^(−t/2).
struct Peak {
  /// What the input earns for each unit of penalty that it pays, or 0 if no input earns anything.
  /// Above 1, a larger amplitude always pays more.
  double gain = 0;
  double frequency = 0;                         ///< In radians per step, from 0 to π.
  std::vector<std::complex<double>> direction;  ///< Of unit length; its largest entry is positive.
};

struct PayoffDiagnosis {
  bool bounded = false;
  /// Of the loop that the player faces, times √discount. Absent on a finite horizon.
  std::optional<double> spectral_radius;
  /// Whether that loop is the cause: it is unstable, and the player gains by that or cannot
  /// stabilise it.
  bool unstable = false;
  /// Absent if `unstable`, on a finite horizon, with multiplicative noise, or without a penalty.
  std::optional<Peak> peak;
  /// The payoff is bounded if the player's penalty is multiplied by more than this. Absent if no
  /// factor will do.
  std::optional<double> penalty_factor;
  /// All of the above in plain words.
  std::string explanation;
};

/// Whether `player` can gain without bound against the others' strategies, and how. Where there is
/// a `peak`, the verdict comes from the frequency response, by level sets that cannot step over a
/// narrow resonance, and owes nothing to the Riccati equation behind BestResponse. The exception is
/// a maximiser who might gain by letting the state grow, which no frequency shows.
PayoffDiagnosis DiagnosePayoff(const Game& game, const Profile& profile, int player);

/// One property of a game.
struct Finding {
  enum class Verdict { kHolds, kFails, kNotApplicable };

  std::string property;  ///< "stabilisable", "detectable" or "full-information value".
  std::string player;    ///< Whom it concerns. Empty for the game as a whole.
  Verdict verdict = Verdict::kNotApplicable;
  std::string explanation;
  std::vector<Mode> modes;  ///< Those at fault.
};

struct GameDiagnosis {
  std::vector<Finding> findings;
  /// The full-information game has a value if the maximiser's penalty is multiplied by more than
  /// this. Absent if no factor will do, or if the question does not apply.
  std::optional<double> penalty_factor;
  /// The maximiser's block of R times that factor, if the block is a constant multiple of I.
  std::optional<double> critical_penalty;
};

/// Checks stabilisability, each player's detectability, and whether the game would have a value if
/// both players saw the state.
GameDiagnosis DiagnoseGame(const Game& game);

/// Coordinates for a player's memory in which X and Y both equal diag(values). X is the memory's
/// covariance in the closed loop. Y is its block of the loop's observability Gramian for the
/// player's weighted input. Dropping the last coordinates is balanced truncation.
struct Balancing {
  Vector values;  ///< Descending. Their squares have the units of the cost.
  /// The new memory is to_balanced · ξ, and to_balanced · from_balanced = I. Coordinates whose
  /// value is lost in round-off are left out.
  Matrix to_balanced, from_balanced;
};

/// The default weight is the player's penalty, or I if that is not definite. Throws InputError on a
/// finite horizon, and SolveError if the loop is not stable.
Balancing BalanceMemory(const Game& game, const Profile& profile, int player,
                        const Matrix& input_weight = {});

/// How much each direction of a player's memory matters: the `values` of BalanceMemory. They do not
/// depend on the coordinates of the state or of the memory.
Vector HankelSingularValues(const Game& game, const Profile& profile, int player);

}  // namespace lqgame
