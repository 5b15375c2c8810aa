// A linear-quadratic-Gaussian game:
//
//   x' = A x + B u + c + w + Σₖ δₖ (Aₖ x + Bₖ u),   w ~ N(0, W),   x₀ ~ N(x0, X0)
//   y  = C x + D u + v + Σₖ δₖ Cₖ x,                v ~ N(0, V)
//
// where u and y stack the players' inputs and readings in order. A player with a sensor chooses
// its input at step t from its own readings up to t − 1. One without sees x itself, at once.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame {

// ---- What you write. Absent terms are zero. ----

/// With x̃ = x − x_ref and ũ = u − u_ref, one step costs
///
///   x̃ᵀQ x̃ + 2 x̃ᵀN ũ + ũᵀR ũ + 2 qᵀx + 2 rᵀu.
///
/// N, R, r and u_ref cover all inputs, stacked. An absent final term is the last step's.
struct CostSpec {
  Schedule<Matrix> Q, N, R;
  Schedule<Vector> q, r, x_ref, u_ref;
  Matrix Q_final;
  Vector q_final, x_ref_final;
};

struct PlayerSpec {
  std::string name;
  Schedule<Matrix> B;
  Schedule<Matrix> C, V;         ///< Both absent: the player sees the state.
  Schedule<Matrix> D;            ///< How all inputs, stacked, reach this player's sensor.
  std::optional<CostSpec> cost;  ///< What this player minimises, in a general-sum game.
};

/// One scalar δ, of zero mean and independent of all else. B and C are stacked over the players.
struct MultiplicativeNoiseSpec {
  double variance = 0;
  Schedule<Matrix> A, B, C;
};

struct GameSpec {
  std::string name;
  std::optional<int> horizon;  ///< The number of steps. Absent: infinite.
  /// Step t counts discountᵗ. An infinite horizon without discount has the average cost per step.
  double discount = 1;
  Schedule<Matrix> A, W;
  Schedule<Vector> c;
  Vector x0;
  Matrix X0;
  std::vector<PlayerSpec> players;
  /// The first player minimises it, and a second one maximises it. Absent in a general-sum game.
  std::optional<CostSpec> cost;
  std::vector<MultiplicativeNoiseSpec> multiplicative_noise;
};

// ---- What algorithms read. Every term is present, at its full size. ----

/// xᵀQ x + 2 xᵀN u + uᵀR u + 2 qᵀx + 2 rᵀu + constant. A final cost has no inputs.
struct Cost {
  Matrix Q, N, R;
  Vector q, r;
  double constant = 0;
};

/// Adds δ (A x + B u + c) to the next state and δ C x to the readings, for δ of unit variance.
struct MultiplicativeNoise {
  Matrix A, B, C;
  Vector c;
};

/// One step of a game, or of a game with some of its loops closed.
struct Model {
  Matrix A, B, C, D;
  Vector c, d;              ///< The offsets of x' and of y. In a game itself, d is zero.
  Matrix W, V, S;           ///< The covariances E wwᵀ, E vvᵀ and E wvᵀ.
  std::vector<Cost> costs;  ///< One for each objective.
  std::vector<MultiplicativeNoise> multiplicative_noise;
};

/// To first and second moments, multiplicative noise is additive noise whose size depends on the
/// signals. This adds its covariance to the W, V and S of `effective`, given the moments of (x, u).
void AddNoiseCovariance(const Model& model, const Vector& mean, const Matrix& covariance,
                        Model* effective);

/// The dual: adds to `cost` that of the multiplicative noise, if a disturbance n = (w, v) of the
/// next state and the readings goes on to cost nᵀ · price · n.
void AddNoiseCost(const Model& model, const Matrix& price, Cost* cost);

/// Where a player sits in the stacked vectors, and what it wants.
struct Player {
  std::string name;
  bool sees_state = false;
  Range inputs;    ///< In u.
  Range readings;  ///< In y. Empty if the player sees the state.
  Range error;     ///< In e, the stacked estimation errors. Empty if the player sees the state.
  /// The player minimises sign · costs[objective].
  int objective = 0;
  double sign = 1;
};

/// A validated game. It is immutable, cheap to copy, and safe to share between threads.
class Game {
 public:
  /// Throws InputError, with the key at fault, on mismatched sizes, entries that are not finite,
  /// asymmetric weights, covariances that are not ones, or a game past the size limits.
  /// Asymmetry and negative eigenvalues of round-off size pass.
  explicit Game(GameSpec spec);

  /// The description as it was given. Change a copy of it to build a variant.
  const GameSpec& spec() const;
  const std::string& name() const { return spec().name; }

  bool finite() const { return spec().horizon.has_value(); }
  /// The number of steps of a finite game, and 0 for an infinite one.
  int horizon() const { return spec().horizon.value_or(0); }
  double discount() const { return spec().discount; }

  const std::vector<Player>& players() const;
  const Player& player(int i) const { return players()[static_cast<std::size_t>(i)]; }
  int num_players() const { return static_cast<int>(players().size()); }

  /// One or two players with a single objective. Otherwise each player has its own.
  bool zero_sum() const { return spec().cost.has_value(); }
  int num_objectives() const { return zero_sum() ? 1 : num_players(); }

  Index num_states() const { return model().A.rows(); }
  Index num_inputs() const { return model().B.cols(); }
  Index num_readings() const { return model().C.rows(); }
  /// The size of e: num_states() for each player with a sensor.
  Index num_errors() const;

  const Model& model(int t = 0) const;
  const std::vector<Cost>& final_costs() const;
  const Vector& x0() const;
  const Matrix& X0() const;

  bool time_varying() const;
  /// Whether any of c, q and r is non-zero, once references are multiplied out.
  bool affine() const;
  bool has_multiplicative_noise() const { return !model().multiplicative_noise.empty(); }

  /// This game with the sensors of these players replaced by the state.
  Game WithStateSeenBy(const std::vector<int>& players) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

struct RandomGameOptions {
  int states = 4;
  std::vector<int> inputs = {2, 2};    ///< By player.
  std::vector<int> readings = {2, 2};  ///< By player; 0 for one that sees the state.
  std::optional<int> horizon;
  double spectral_radius = 0.95;  ///< Of A.
  /// The maximiser's penalty, as a multiple of the smallest at which its payoff against the
  /// minimiser's LQG strategy is bounded. The game is hard near 1 and below.
  double penalty_margin = 3;
  /// Gives each player a cost of its own. More than two players always have them.
  bool general_sum = false;
};

/// A dense random game. The same options and seed give the same game with any standard library.
GameSpec RandomGame(const RandomGameOptions& options, unsigned long long seed);

}  // namespace lqgame
