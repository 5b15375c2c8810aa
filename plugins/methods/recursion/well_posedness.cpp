#include "methods/recursion/well_posedness.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"
#include "methods/recursion/verdicts.h"

namespace lqgame::plugins {
namespace {

// Round-off moves a double eigenvalue by about 1e-8, so one this near counts as on the circle.
constexpr double kOnCircle = 1e-7;

// The shares of its own diagonal, and of its largest entry, that round-off may take from a matrix.
constexpr double kOwnRoundOff = 1e-10;
constexpr double kLargestRoundOff = 1e-14;

// A control problem or its dual, in the notation of SolveRiccati. A discount γ is the same as the
// dynamics times √γ.
struct Regulator {
  RiccatiSolution Solve() const { return SolveRiccati(A, B, Q, R, N); }

  Matrix A, B, Q, R, N;
};

Regulator ControlAlone(const Game& game) {
  const Model& model = game.model();
  const Cost& cost = model.costs[0];
  const Range inputs = game.player(0).inputs;
  const double root = std::sqrt(game.discount());
  return {root * model.A, root * Columns(model.B, inputs), cost.Q, Block(cost.R, inputs, inputs),
          Columns(cost.N, inputs)};
}

Matrix FilterNoise(const Game& game) {
  return game.discount() * game.model().W + (1 - game.discount()) * game.X0();
}

Regulator DualOfFilter(const Game& game, const Player& player, const Matrix& A) {
  const Model& model = game.model();
  const double discount = game.discount(), root = std::sqrt(discount);
  return {root * A.transpose(), root * Rows(model.C, player.readings).transpose(),
          FilterNoise(game), discount * Block(model.V, player.readings, player.readings),
          discount * Columns(model.S, player.readings)};
}

std::string ListModes(const std::vector<Mode>& modes) {
  std::string list;
  for (const Mode& mode : modes) {
    list += (list.empty() ? "the mode with " : " or that with ") + ToString(mode);
  }
  return list;
}

std::string ListUnmovedOnCircle(const Game& game, const Matrix& A, const Matrix& B) {
  std::vector<Mode> modes = UnmovedModes(game, A, B);
  std::erase_if(modes, [&](const Mode& mode) {
    return std::sqrt(game.discount()) * std::abs(mode.eigenvalue) > 1 + kOnCircle;
  });
  return ListModes(modes);
}

// With semidefinite weights, n steps of the Riccati recursion from P = 0 find every motion that
// costs nothing, and a gain that keeps to it. The poles of those motions are the invariant zeros.
// One on the unit circle leaves the equation without a stabilising solution.
std::string ListZeroOnCircle(const Game& game, const Regulator& regulator) {
  const auto& [A, B, Q, R, N] = regulator;
  const Index n = A.rows(), m = B.cols();
  Matrix weights(n + m, n + m), step(n, n + m);
  weights << Q, N, N.transpose(), R;
  step << A, B;
  Matrix padded = weights;
  padded.diagonal() *= 1 + kOwnRoundOff;
  padded.diagonal().array() += kLargestRoundOff * weights.cwiseAbs().maxCoeff();
  if (!IsDefinite(padded)) return {};

  Matrix P = Matrix::Zero(n, n), signals = Matrix::Identity(n + m, n);
  Index rank = 0;
  for (Index t = 0; t <= n; ++t) {
    const Matrix joint = weights + Congruence(step.transpose(), P);
    signals.bottomRows(m) = -joint.bottomLeftCorner(m, n);
    rank = SolveSemidefiniteInPlace(joint.bottomRightCorner(m, m), signals.bottomRows(m));
    P = Congruence(signals.transpose(), joint);
  }
  if (rank < m) return {};  // Some input is free, and may move any such pole.
  for (const std::complex<double> pole : Eigenvalues(Product(step, signals))) {
    if (std::abs(std::abs(pole) - 1) > kOnCircle || pole.imag() < 0) continue;
    return ListModes({{pole / std::sqrt(game.discount())}});
  }
  return {};
}

// A discount γ moves the edge of stability to the circle of radius 1 / √γ.
[[noreturn]] void RefusePole(const Game& game, const std::string& cause, const char* result,
                             const char* remedy) {
  const bool discounted = game.discount() < 1;
  throw InputError(
      fmt::format("{}, which is on the unit circle{}, so {}. {}, or {}", cause,
                  discounted ? " once multiplied by the root of the discount" : "", result, remedy,
                  discounted ? "discount the future more" : "give the game a discount"));
}

void RequireBestGain(const Game& game) {
  const Regulator control = ControlAlone(game);
  if (control.Solve()) return;
  if (const auto modes = ListUnmovedOnCircle(game, game.model().A.transpose(), control.Q);
      !modes.empty()) {
    RefusePole(game, "the game is not detectable through its cost: Q does not see " + modes,
               "no stabilising gain is best", "Give those states a weight");
  }
  if (const auto zero = ListZeroOnCircle(game, control); !zero.empty()) {
    RefusePole(
        game, fmt::format("it costs '{}' nothing to keep up {}", game.player(0).name, zero),
        "no stabilising gain is best: the cost nears its infimum only as a pole nears the circle",
        "Make [Q N; N' R] definite");
  }
}

void RequireBestFilter(const Game& game) {
  const Player& first = game.player(0);
  if (first.sees_state) return;
  const Matrix& A = game.model().A;
  const Matrix noise = FilterNoise(game);
  if (const auto modes = ListUnmovedOnCircle(game, A, noise); !modes.empty()) {
    RefusePole(game,
               fmt::format("{}no noise excites {}", noise.isZero(0) ? "W is zero or missing: " : "",
                           modes),
               "no stable filter is best", "Give those states some noise in W");
  }
  const Regulator filter = DualOfFilter(game, first, A);
  // Independent noise on every reading leaves no other zeros.
  if ((filter.N.isZero(0) && IsDefinite(filter.R)) || filter.Solve()) return;
  if (const auto zero = ListZeroOnCircle(game, filter); !zero.empty()) {
    RefusePole(game, fmt::format("the readings of '{}' have no noise in {}", first.name, zero),
               "no stable filter is best", "Make [W S; S' V] definite");
  }
}

}  // namespace

std::string SignRefusal(const Game& game) {
  if (!game.zero_sum() || game.num_players() < 2) return {};
  const Player& maximizer = game.player(1);
  if (!IsDefinite(Block(game.model().costs[0].R, maximizer.inputs, maximizer.inputs))) return {};
  return fmt::format(
      "cost.R.{0} is positive, but '{0}' maximises the cost, so by the sign "
      "convention its penalty is negative: write -8 for a penalty of 8",
      maximizer.name);
}

void RequireWellPosed(const Game& game) {
  if (game.finite()) return;
  const Model& model = game.model();
  const Player& first = game.player(0);
  const bool alone = game.zero_sum();
  const std::string who = alone ? fmt::format("'{}' cannot", first.name) : "no player can";
  const auto unmoved = UnmovedModes(game, model.A, Columns(model.B, StabilizingInputs(game)));
  if (!unmoved.empty()) {
    throw InputError(
        fmt::format("the game is not stabilizable: {} move {}", who, ListModes(unmoved)));
  }
  const bool filters =
      alone ? !first.sees_state : std::ranges::none_of(game.players(), &Player::sees_state);
  if (filters) {
    const Matrix C = Rows(model.C, alone ? first.readings : Range{0, game.num_readings()});
    const auto unseen = UnmovedModes(game, model.A.transpose(), C.transpose());
    if (!unseen.empty()) {
      throw InputError(
          fmt::format("the game is not detectable: {} see {}", who, ListModes(unseen)));
    }
  }
  // Multiplicative noise gives a price, and a noise, to what has none without it.
  if (game.has_multiplicative_noise() && !FilterNoise(game).isZero(0)) return;
  if (alone && (game.num_players() == 1 || !SolveSaddlePoint(game))) RequireBestGain(game);
  if (filters && (game.num_players() == 1 || FilterNoise(game).isZero(0))) RequireBestFilter(game);
}

void RequireNoIdleModes(const Game& game) {
  RequireBestGain(game);
  RequireBestFilter(game);
}

void ThrowNoSaddle(const Game& game, const std::string& failure) {
  RequireWellPosed(game);
  ThrowIfUnbounded(game);
  throw SolveError(
      Status::kNotConverged,
      fmt::format("no stabilising {} was found with the state in view: {}. That does not prove a "
                  "payoff unbounded. Check that the weights [Q N; N' R] on the state and the input "
                  "of '{}' are positive semidefinite, and its R definite",
                  game.num_players() > 1 ? "saddle point" : "optimum", failure,
                  game.player(0).name));
}

RiccatiSolution SolveAlone(const Game& game) {
  RiccatiSolution solution = ControlAlone(game).Solve();
  if (solution && !IsDefinite(solution.curvature)) {
    solution.failure =
        fmt::format("R + B'PB is not positive definite for '{}'", game.player(0).name);
  }
  return solution;
}

RiccatiSolution SolveFilter(const Game& game, const Player& player, const Matrix& A) {
  return DualOfFilter(game, player, A).Solve();
}

RiccatiSolution EstimateFilter(const Game& game, const Player& player, const Matrix& A) {
  const Regulator dual = DualOfFilter(game, player, A);
  return EstimateRiccati(dual.A, dual.B, dual.Q, dual.R, dual.N);
}

}  // namespace lqgame::plugins
