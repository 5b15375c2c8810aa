#include "methods/linearization/local_game.h"

#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame::linearization {

void LocalGame::MeasurePenalties(const Path& path) {
  const Index n = game().num_states();
  penalties_.setZero(game().num_inputs());
  double steps = 0;
  Vector z, weights;
  Matrix hessian;
  for (int t = 0; t < game().horizon(); ++t) {
    steps += game().discount() == 1 ? 1 : std::pow(game().discount(), t);
    path.Point(t, &z);
    for (const Player& player : game().players()) {
      weights.setZero(equations_.step().num_values())(n + player.objective) = 0.5;
      equations_.step().AddHessian(t, z, weights, &hessian.setZero(z.size(), z.size()));
      for (Index j = player.inputs.start; j < player.inputs.start + player.inputs.size; ++j) {
        if (std::isfinite(hessian(n + j, n + j))) penalties_(j) += std::abs(hessian(n + j, n + j));
      }
    }
  }
  for (const Player& player : game().players()) {
    for (Index j = player.inputs.start; j < player.inputs.start + player.inputs.size; ++j) {
      const double sum = penalties_(j) > 0 ? penalties_(j) : PenaltyThroughStates(path, player, j);
      penalties_(j) = sum > 0 && std::isfinite(sum) ? sum / steps : 1;
    }
  }
}

// An input without a weight of its own takes one from the states that it moves.
double LocalGame::PenaltyThroughStates(const Path& path, const Player& player, Index input) const {
  const Vector no_costate = Vector::Zero(game().num_states());
  Cost last, cost;
  Model model;
  if (!equations_.ExpandFinalCost(path.Point(game().horizon()), player.objective, &last)) return 0;
  double sum = 0;
  for (int t = 0; t < game().horizon(); ++t) {
    const Vector z = path.Point(t);
    if (!equations_.Linearize(t, z, &model) ||
        !equations_.SetWeights(t, z, player.objective, no_costate, &cost)) {
      continue;
    }
    const Vector effect = model.B.col(input).cwiseAbs();
    sum += Congruence(effect.transpose(), Matrix(cost.Q.cwiseAbs() + last.Q.cwiseAbs()))(0);
  }
  return sum;
}

Vector LocalGame::NaturalInputs(const Path& path) const {
  Vector squares = penalties_.cwiseInverse();
  for (const Player& player : game().players()) {
    const double cost = path.magnitudes(player.objective);
    Rows(squares, player.inputs) *= (cost > 0 ? cost : 1) / game().horizon();
  }
  return squares.cwiseSqrt();
}

void LocalGame::ExtraPenalties(int t, double regularization, Vector* extra) const {
  const double weight = game().discount() == 1 ? 1 : std::pow(game().discount(), t);
  *extra = weight * regularization * penalties_;
  for (const Player& player : game().players()) Rows(*extra, player.inputs) *= player.sign;
}

Solution LocalGame::TranscribeGains(const Path& path, const std::vector<Matrix>& K) const {
  Solution solution;
  auto& matrices = solution.details.matrices;
  for (const Player& player : game().players()) {
    Strategy& strategy = solution.strategies.emplace_back(Strategy{
        .player = player.name, .reads_state = player.sees_state, .plan = Plan{path.x, path.u}});
    matrices["K." + player.name] = (player.sees_state ? strategy.D : strategy.H) =
        EachStep([&](int t) { return Rows(K[t], player.inputs); });
  }
  for (int k = 0; k < game().num_objectives(); ++k) {
    matrices[game().zero_sum() ? "P" : "P." + game().player(k).name] =
        EachStep([&](int t) { return CostToGoMatrix(t, k); });
  }
  return solution;
}

}  // namespace lqgame::linearization
