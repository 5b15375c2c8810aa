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
  /// The value of the player's objective, in the game's sign. ±∞ if unbounded.
  double cost = 0;
  Strategy strategy;
  /// R + BᵀPB of the responder's own minimisation, on an infinite horizon. Positive definite.
  Matrix curvature;
  /// On an infinite horizon, the strategy's memory is an observer: to play δ more than it advises,
  /// add from_input · δ to the next memory.
  Matrix from_input;
};

/// The best that `player` can do while the others keep their strategies. Its own strategy in the
/// profile only tells whether it reads the state. The response has memory for x and for the others'
/// memories. On an infinite horizon a minimiser is held to strategies that keep the loop stable.
/// Throws SolveError if the arithmetic cannot settle the question.
Response BestResponse(const Game& game, const Profile& profile, int player);

struct Certificate {
  /// In a zero-sum game: the cost when the minimiser (lower) or the maximiser (upper)
  /// best-responds. The game's value, if it has one, lies between them.
  double lower = -kInfinity;
  double upper = kInfinity;
  /// (upper − lower) / max(|upper|, |lower|). In a general-sum game, the largest such ratio between
  /// a player's cost and that of its best response.
  double gap = kInfinity;
  /// What each player gains by its best response.
  std::vector<double> regret;
  /// The deviations that the bounds cover, such as "all strategies" or "linear strategies".
  std::string scope;
  /// One sentence for each infinite bound, saying why it is so.
  std::vector<std::string> warnings;
};

Certificate Certify(const Game& game, const Profile& profile);

}  // namespace lqgame
