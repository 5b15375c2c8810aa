// A linear-quadratic-Gaussian game:
//
//   x' = A x + B u + c + w + Σₖ δₖ (Aₖ x + Bₖ u),   w ~ N(0, W),   x₀ ~ N(x0, X0)
//   y  = C x + D u + v + Σₖ δₖ Cₖ x,                v ~ N(0, V)
//
// where u and y stack the players' inputs and readings in order, and E wvᵀ = S. A player with a
// sensor chooses its input at step t from its own readings up to t − delay. One without sees x
// itself, at once. Time is discrete, unless the game says that it is continuous and is sampled.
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
///   x̃ᵀQ x̃ + 2 x̃ᵀN ũ + ũᵀR ũ + 2 qᵀx + 2 rᵀu + constant.
///
/// N, R, r and u_ref cover all inputs, stacked. An absent final term is the last step's. In
/// continuous time this is the cost per unit of time, and an absent Q_final or q_final is zero.
struct CostSpec {
  Schedule<Matrix> Q, N, R;
  Schedule<Vector> q, r, x_ref, u_ref;
  Matrix Q_final;
  Vector q_final, x_ref_final;
  Schedule<double> constant = {};
};

struct PlayerSpec {
  std::string name;
  Schedule<Matrix> B;
  Schedule<Matrix> C, V;         ///< Both absent: the player sees the state.
  Schedule<Matrix> D;            ///< How all inputs, stacked, reach this player's sensor.
  std::optional<CostSpec> cost;  ///< What this player minimises, in a general-sum game.
  /// The age of the newest reading that an input may use, in steps. It needs a sensor, unless it is
  /// 1. With 0 the player cannot have D, which would close an algebraic loop.
  int delay = 1;
  Schedule<Matrix> S = {};  ///< E wvᵀ, for this player's v.
};

/// One scalar δ, of zero mean and independent of all else. B and C are stacked over the players.
struct MultiplicativeNoiseSpec {
  double variance = 0;
  Schedule<Matrix> A, B, C;
};

enum class TimeDomain {
  kDiscrete,
  /// dx = (A x + B u + c) dt + dw, with inputs and time-varying terms held over each sample. W, V
  /// and S are intensities, so that a reading has covariance V / sample_time. The cost is the
  /// integral, and an average cost is per unit of time. The horizon and delays count samples.
  kContinuous,
};

struct NonlinearSpec;  // In lqgame/nonlinear.h.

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
  /// The covariance of all readings' noise, stacked, in place of the players' own V.
  Schedule<Matrix> V = {};
  /// Absent: discrete, with a warning if A looks like a derivative.
  std::optional<TimeDomain> time = {};
  /// These two are for continuous time only. It needs the first, and in place of `discount` it
  /// counts the cost at time τ by exp(−discount_rate · τ).
  std::optional<double> sample_time = {};
  double discount_rate = 0;
  /// What a reader found doubtful. It is no part of the game, and is not written to files.
  std::vector<std::string> warnings = {};
  /// Set by NonlinearGame. The matrices above then give only the sizes and the noise.
  std::shared_ptr<const NonlinearSpec> nonlinear = {};
};

// ---- What algorithms read. Every term is present, at its full size, and in discrete time. ----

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
  /// As in PlayerSpec. It is always 1 in the game that a method is given.
  int delay = 1;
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
  /// For each step, in continuous time too.
  double discount() const;
  bool continuous() const { return spec().time == TimeDomain::kContinuous; }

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
  /// Whether S, or a block of V between two players, is non-zero at some step.
  bool has_correlated_noise() const;
  /// Whether some player's delay is not 1.
  bool has_delays() const;
  /// The equations of a nonlinear game, and null for a linear one.
  const NonlinearSpec* nonlinear() const { return spec().nonlinear.get(); }

  /// What is allowed but may not be meant, to be shown to whoever wrote the game. It may take the
  /// eigenvalues of A.
  std::vector<std::string> Warnings() const;

  /// This game with the sensors of these players replaced by the state.
  Game WithStateSeenBy(const std::vector<int>& players) const;

  /// The same game with a spec() in discrete time: this one, or its exact sampled form.
  Game Discretized() const;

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
  /// Draws from the seed the number of players, their sizes and every feature of the model: either
  /// horizon, discount, sensors, cross and affine terms, indefinite weights, multiplicative noise.
  /// `states` is then the most, and the other options are not read.
  bool all_features = false;
};

/// A dense random game. The same options and seed give the same game with any standard library.
GameSpec RandomGame(const RandomGameOptions& options, unsigned long long seed);

}  // namespace lqgame
