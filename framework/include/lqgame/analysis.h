// What strategies cost, and how far they are from an equilibrium.
//
// Every function validates the profile, throws InputError if it does not fit, and works in
// GameAsPlayed(game, profile).
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/strategy.h"

namespace lqgame {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Step t of the game with every strategy plugged in but that of `open_player`. The state is x and
/// then those strategies' memories, in order; the inputs and readings are the open player's.
Model CloseLoop(const Game& game, const Profile& profile, std::optional<int> open_player = {},
                int t = 0);

struct Evaluation {
  /// Whether second moments, discounted if the game is, stay bounded. True on a finite horizon.
  bool stable = false;
  /// The exact expected cost of each objective. Infinite if the loop is not stable.
  std::vector<double> costs;
  /// On an infinite horizon, the moments of (x, ξ₁, ξ₂, …): stationary, or with a discount averaged
  /// over time with the weights of the cost.
  Vector mean;
  Matrix covariance;
};

Evaluation Evaluate(const Game& game, const Profile& profile);

struct Response {
  /// Whether the player's payoff is bounded. If not, `reason` says why and there is no strategy.
  bool bounded = false;
  std::string reason;
  /// The value of the player's objective, in the game's sign. If not `bounded` it is infinite: in
  /// the player's favour if its gain is proved, and against it if it cannot keep the loop stable.
  double cost = 0;
  Strategy strategy;
  /// R + BᵀPB of the responder's own minimisation, on an infinite horizon. Positive definite.
  Matrix curvature;
  /// On an infinite horizon, the strategy's memory is an observer: to play δ more than it advises,
  /// add from_input · δ to the next memory.
  Matrix from_input;
};

/// The best that `player` can do while the others keep their strategies. The response has memory
/// for x and for the others' memories. On an infinite horizon it keeps the loop stable, and a
/// minimiser is held to that. The player's own strategy in the profile tells whether it reads the
/// state. Under multiplicative noise a player with something to estimate gets a local optimum, and
/// its own strategy is one start of the search. Throws SolveError if the arithmetic cannot settle
/// the question.
Response BestResponse(const Game& game, const Profile& profile, int player);

/// Bounds that hold against time-varying and nonlinear strategies too. They need not be attained.
struct OuterBounds {
  double lower = -kInfinity;
  double upper = kInfinity;
  std::vector<double> regret;
};

struct Certificate {
  /// In a zero-sum game: the cost when the minimiser (lower) or the maximiser (upper)
  /// best-responds. No deviation within `scope` takes the cost outside them.
  double lower = -kInfinity;
  double upper = kInfinity;
  /// (upper − lower) / max(|upper|, |lower|). In a general-sum game, the largest such ratio between
  /// a player's cost and that of its best response.
  double gap = kInfinity;
  /// What each player gains by its best response.
  std::vector<double> regret;
  /// The deviations that `lower`, `upper` and `regret` cover, such as "all strategies".
  std::string scope;
  /// One sentence for each infinite bound, saying why it is so, and one for each player who is held
  /// to stable loops and may gain by leaving them.
  std::vector<std::string> warnings;
  /// Present where a discount or multiplicative noise narrows `scope`. If `scope` asks for a stable
  /// loop, so do these.
  std::optional<OuterBounds> outer = {};
  /// In a nonlinear game: what each player was found to gain by optimising its inputs in the true
  /// loop without noise, against the others' strategies. A local search, so no bound.
  std::vector<double> noise_free_regret = {};
};

Certificate Certify(const Game& game, const Profile& profile);

}  // namespace lqgame
