#include "estimators/coupled_gains.h"

#include <fmt/format.h>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {
namespace {

constexpr Index kMaxUnknowns = 1024;

const Matrix& OwnWeight(const std::vector<Matrix>& weights, const Player& player) {
  return weights[static_cast<std::size_t>(player.objective)];
}

bool Couples(const Game& game, const std::vector<Matrix>& weights) {
  for (const Player& player : game.players()) {
    for (const Player& other : game.players()) {
      if (&other == &player) continue;
      if (!Block(OwnWeight(weights, player), player.error, other.error).isZero(0)) return true;
    }
  }
  return false;
}

// Near the end of a finite horizon only some errors can still change the cost, so Γ is singular by
// nature. Of the many corrections that then meet the conditions, this finds the least.
bool SolveLeastCorrection(const Matrix& system, Vector* correction) {
  const Vector diagonal = system.diagonal().cwiseAbs();
  const Vector unit = (diagonal.array() > 0).select(diagonal.cwiseSqrt().cwiseInverse(), 1);
  const auto [U, values, V] = DecomposeSingular(unit.asDiagonal() * system * unit.asDiagonal());
  const Vector wanted = unit.cwiseProduct(*correction);
  const Index rank = (values.array() > 1e-9 * values(0)).count();
  Vector along = Product(U.leftCols(rank).transpose(), wanted);
  if ((Product(U.leftCols(rank), along) - wanted).norm() > 1e-4 * wanted.norm()) return false;
  along.array() /= values.head(rank).array();
  *correction = unit.cwiseProduct(Product(V.leftCols(rank), along));
  return true;
}

}  // namespace

std::string CoupledGainsRefusal(const Game& game) {
  const Index unknowns = game.num_states() * game.num_readings();
  if (unknowns <= kMaxUnknowns) return {};
  return fmt::format(
      "the coupled gain equations have {} unknowns, past the limit of {}; use "
      "weights=fixed without gamma",
      unknowns, kMaxUnknowns);
}

std::string WeightRefusal(const Game& game, const Matrix& gamma) {
  const Index size = game.num_errors();
  if (gamma.rows() != size || gamma.cols() != size) {
    return fmt::format(
        "gamma must be {0}x{0}, with a block of {1} for each player with a sensor, "
        "but is {2}x{3}",
        size, game.num_states(), gamma.rows(), gamma.cols());
  }
  if (!gamma.allFinite() || !gamma.isApprox(gamma.transpose())) {
    return "gamma must be finite and symmetric";
  }
  for (const Player& player : game.players()) {
    const auto own = Block(gamma, player.error, player.error);
    if (!player.sees_state && !IsDefinite(own, player.sign)) {
      return fmt::format("the diagonal block of gamma for '{}' must be {} definite", player.name,
                         player.sign > 0 ? "positive" : "negative");
    }
  }
  return {};
}

void CoupleGains(const StepContext& context, const std::vector<Matrix>& weights,
                 const Matrix& innovation, const Matrix& correlation, Matrix* L) {
  const Game& game = context.game;
  if (!Couples(game, weights)) return;
  // The unknowns are the corrections to the gains: a column of n for each reading.
  const Index n = game.num_states();
  const Index readings = game.num_readings();
  const Matrix miss = correlation.transpose() - Product(*L, innovation);
  Matrix system(n * readings, n * readings);
  Vector correction(n * readings);
  for (const Player& player : game.players()) {
    const auto weight = Rows(OwnWeight(weights, player), player.error);
    for (Index a = player.readings.start; a < player.readings.start + player.readings.size; ++a) {
      Multiply(weight, miss.col(a), correction.segment(n * a, n));
      for (const Player& other : game.players()) {
        for (Index b = other.readings.start; b < other.readings.start + other.readings.size; ++b) {
          system.block(n * a, n * b, n, n) = innovation(b, a) * Columns(weight, other.error);
        }
      }
    }
  }
  if (!(game.finite() ? SolveLeastCorrection(system, &correction)
                      : SolveInPlace(system, correction))) {
    throw SolveError(Status::kDiverged,
                     "the first-order conditions for the coupled filter gains are "
                     "singular, which weights=fixed without gamma avoids");
  }
  for (const Player& player : game.players()) {
    const Range own{n * player.readings.start, n * player.readings.size};
    if (player.sees_state) continue;
    Block(*L, player.error, player.readings) +=
        Rows(correction, own).reshaped(n, player.readings.size);
  }
}

}  // namespace lqgame::plugins
