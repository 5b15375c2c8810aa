// From the last passes over a local game to strategies.
#include "lqgame/linear_algebra.h"
#include "methods/linearization/local_game.h"

namespace lqgame::linearization {

Solution LocalGame::Transcribe(const Path& path, const std::vector<Matrix>& K) const {
  const auto steps = [&](auto at) {
    std::vector<Matrix> values(game().horizon());
    for (int t = 0; t < game().horizon(); ++t) values[t] = at(t);
    return Schedule<Matrix>::Steps(std::move(values));
  };
  const Index n = game().num_states();
  Solution solution;
  auto& matrices = solution.details.matrices;
  for (int i = 0; i < game().num_players(); ++i) {
    const Player& player = game().player(i);
    Strategy& strategy = solution.strategies.emplace_back(Strategy{
        .player = player.name, .reads_state = player.sees_state, .plan = Plan{path.x, path.u}});
    matrices["K." + player.name] = (player.sees_state ? strategy.D : strategy.H) =
        steps([&](int t) { return Rows(K[t], player.inputs); });
    if (player.sees_state) continue;

    matrices["L." + player.name] = strategy.G = steps([&](int t) { return filters(t)[i].L; });
    if (forward_.front().correction.size() > 0) {
      matrices["M." + player.name] = steps(
          [&](int t) { return Block(forward_[t].correction, player.error, player.readings); });
    }
    strategy.F = steps([&](int t) -> Matrix {
      const Filter& filter = filters(t)[i];
      return filter.A - Product(filter.L, filter.C) + Product(filter.B, strategy.H[t]);
    });
    strategy.initial = Vector::Zero(n);
    strategy.from_estimate = strategy.to_estimate = Matrix::Identity(n, n);
    Plan plan{path.x, path.u, Matrix(player.readings.size, game().horizon()),
              Schedule<Matrix>::Steps(K)};
    Vector readings;
    for (int t = 0; t < game().horizon(); ++t) {
      equations_.sensor(i).Evaluate(t, path.Point(t), &readings);
      plan.y.col(t) = readings;
    }
    strategy.plan = std::move(plan);
  }
  for (int k = 0; k < game().num_objectives(); ++k) {
    matrices[game().zero_sum() ? "P" : "P." + game().player(k).name] =
        steps([&](int t) { return CostToGoAt(t)[k].P; });
  }
  if (game().num_errors() > 0) {
    matrices["Sigma"] =
        steps([&](int t) { return t == 0 ? first_covariance_ : forward_[t - 1].covariance; });
  }
  return solution;
}

}  // namespace lqgame::linearization
