#include "methods/recursion/start.h"

#include <cmath>
#include <random>

#include "methods/recursion/packing.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

// Returns whether the first player has a filter, and one that is stable without the others' help.
bool StartFilters(const Game& game, Unknowns* start) {
  const Model& model = game.model();
  bool first_has_filter = game.player(0).sees_state;
  // The Kalman filter of a lone sensor is the answer. Several disturb each other.
  const auto solve =
      game.zero_sum() && game.num_errors() > game.num_states() ? EstimateFilter : SolveFilter;
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    Matrix A = model.A;
    for (const Player& other : game.players()) {
      if (&other == &player) continue;
      MultiplyAdd(Columns(model.B, other.inputs), Rows(start->gains.K, other.inputs), A);
    }
    const RiccatiSolution filter = solve(game, player, A);
    if (!filter) continue;
    Block(start->covariance, player.error, player.error) = filter.P;
    if (&player != &game.player(0)) continue;
    const Matrix correction = Product(filter.K.transpose(), Rows(model.C, player.readings));
    first_has_filter = IsStable(std::sqrt(game.discount()) * (model.A + correction));
  }
  return first_has_filter;
}

// The penalty that a random start puts on each player's input spans so many decades either way, so
// that the players take turns at doing the work.
constexpr double kPenaltyDecades = 2;

// Uniform on [−1, 1), and the same with any standard library.
double Uniform(std::mt19937_64& engine) {
  return static_cast<double>(engine() >> 11) * 0x1p-52 - 1;
}

// A random gain in the game's own units, made stabilising by a regulator with random weights.
std::optional<Matrix> RandomStabilizingGain(const Game& game, std::mt19937_64& engine) {
  const Model& model = game.model();
  const Index n = game.num_states(), m = game.num_inputs();
  Vector states = Vector::Zero(n);
  for (const Cost& cost : model.costs) states += cost.Q.diagonal().cwiseAbs();
  const double typical = states.isZero(0) ? 1 : states.mean();
  states = (states.array() > 0).select(states, typical).cwiseSqrt();

  Matrix K(m, n), Q = Matrix::Zero(n, n), R = Matrix::Zero(m, m);
  for (Index a = 0; a < n; ++a) Q(a, a) = states(a) * states(a) * std::pow(10, Uniform(engine));
  const double amplitude = std::max(1.0, SpectralRadius(model.A)) * std::abs(Uniform(engine));
  for (const Player& player : game.players()) {
    const double penalty = std::pow(10, kPenaltyDecades * Uniform(engine));
    for (Index i = player.inputs.start; i < player.inputs.start + player.inputs.size; ++i) {
      const double effect = model.B.col(i).cwiseProduct(states).norm();
      R(i, i) = effect > 0 ? penalty * effect * effect : 1;
      for (Index a = 0; a < n; ++a) {
        K(i, a) = effect > 0 ? amplitude * Uniform(engine) * states(a) / effect : 0;
      }
    }
  }
  const double root = std::sqrt(game.discount());
  const RiccatiSolution regulator =
      SolveRiccati(root * (model.A + Product(model.B, K)), root * model.B, Q, R);
  if (!regulator) return {};
  return Matrix(K + regulator.K);
}

// With each player's cost-to-go of a stabilising gain under full information.
std::optional<Unknowns> StartFromGain(const Steps& steps, const Matrix& K) {
  const Game& game = steps.game();
  const Model& model = game.model();
  Unknowns start = ColdStart(steps);
  start.gains.K = K;
  if (game.finite()) return start;
  const Matrix loop = std::sqrt(game.discount()) * (model.A + Product(model.B, K)).transpose();
  for (std::size_t i = 0; i < model.costs.size(); ++i) {
    const Cost& cost = model.costs[i];
    Matrix weight = cost.Q + Congruence(K.transpose(), cost.R) + Product(cost.N, K, 2);
    Symmetrize(weight);
    const std::optional<Matrix> P = SolveLyapunov(loop, weight);
    if (!P) return {};
    start.cost_to_go[i].P.topLeftCorner(game.num_states(), game.num_states()) = *P;
  }
  StartFilters(game, &start);
  return start;
}

}  // namespace

Unknowns ColdStart(const Steps& steps) {
  const Game& game = steps.game();
  const auto sensors = static_cast<std::size_t>(game.num_errors() / game.num_states());
  return {.covariance = BlockDiagonal(std::vector<Matrix>(sensors, game.model().W)),
          .moments = steps.first_moments(),
          .cost_to_go = steps.OnJointState(game.model().costs),
          .gains = ZeroGains(game)};
}

std::optional<Unknowns> WarmStart(const Steps& steps) {
  const Game& game = steps.game();
  Unknowns start = ColdStart(steps);
  if (!game.zero_sum()) {
    RequireWellPosed(game);
    StartFilters(game, &start);
    return start;
  }
  RiccatiSolution control = SolveSaddlePoint(game);
  if (!control && steps.has_full_information_gains() && !game.has_multiplicative_noise() &&
      game.num_players() > 1) {
    ThrowNoSaddle(game, control.failure);
  }
  if (!control && game.num_players() > 1) control = SolveAlone(game);
  if (control) {
    start.cost_to_go[0].P.topLeftCorner(game.num_states(), game.num_states()) = control.P;
    start.gains.K.topRows(control.K.rows()) = control.K;
  }
  const bool has_filter = StartFilters(game, &start);
  // A stabilising gain and a stable filter are proof enough.
  if (!control || !has_filter || game.model().W.isZero(0)) RequireWellPosed(game);
  if (!control) return {};
  return start;
}

std::optional<Unknowns> CooperativeStart(const Steps& steps) {
  const Game& game = steps.game();
  const Model& model = game.model();
  Cost sum = model.costs.front();
  for (std::size_t i = 1; i < model.costs.size(); ++i) {
    sum.Q += model.costs[i].Q;
    sum.N += model.costs[i].N;
    sum.R += model.costs[i].R;
  }
  const double root = std::sqrt(game.discount());
  const RiccatiSolution team = SolveRiccati(root * model.A, root * model.B, sum.Q, sum.R, sum.N);
  return team ? StartFromGain(steps, team.K) : std::nullopt;
}

std::optional<Unknowns> RandomStart(const Steps& steps, int number) {
  std::mt19937_64 engine(static_cast<std::uint64_t>(number));
  const std::optional<Matrix> K = RandomStabilizingGain(steps.game(), engine);
  return K ? StartFromGain(steps, *K) : std::nullopt;
}

}  // namespace lqgame::plugins
