#include "methods/recursion/transcript.h"

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {

Transcript::Transcript(const Game& game) : game_(game), cost_to_go_(game.final_costs().size()) {
  for (const Player& player : game.players()) {
    Strategy& strategy = solution_.strategies.emplace_back();
    strategy.player = player.name;
    strategy.reads_state = player.sees_state;
    if (player.sees_state) continue;
    strategy.initial = game.x0();
    strategy.from_estimate = Matrix::Identity(game.num_states(), game.num_states());
    strategy.to_estimate = strategy.from_estimate;
  }
}

template <typename T>
T& Transcript::At(Schedule<T>& schedule, int t) const {
  if (schedule.empty()) {
    const auto steps = static_cast<std::size_t>(game_.horizon());
    schedule = game_.finite() ? Schedule<T>::Steps(std::vector<T>(steps)) : Schedule<T>(T());
  }
  return schedule.values()[game_.finite() ? static_cast<std::size_t>(t) : 0];
}

void Transcript::AddCovariance(int t, const Matrix& covariance) {
  if (covariance.size() > 0) At(covariance_, t) = covariance;
}

void Transcript::AddControl(int t, const std::vector<Filter>& filters, const Gains& gains,
                            const std::vector<CostToGo>& cost_to_go) {
  for (std::size_t i = 0; i < cost_to_go.size(); ++i) At(cost_to_go_[i], t) = cost_to_go[i].P;
  for (std::size_t i = 0; i < game_.players().size(); ++i) {
    const Player& player = game_.players()[i];
    Strategy& strategy = solution_.strategies[i];
    const auto K = Rows(gains.K, player.inputs);
    const auto k = Rows(gains.k, player.inputs);
    At(player.sees_state ? strategy.D : strategy.H, t) = K;
    if (game_.affine()) At(strategy.h, t) = k;
    if (player.sees_state) continue;

    // The memory is the estimate z, and the filter's own input is K z + k.
    const Filter& filter = filters[i];
    At(strategy.G, t) = filter.L;
    Matrix& F = At(strategy.F, t) = filter.A;
    MultiplyAdd(filter.L, filter.C, F, -1);
    MultiplyAdd(filter.B, K, F);
    if (game_.affine()) MultiplyAdd(filter.B, k, At(strategy.f, t) = filter.c);
  }
}

Solution Transcript::Take() {
  auto& matrices = solution_.details.matrices;
  if (!covariance_.empty()) matrices["Sigma"] = std::move(covariance_);
  for (std::size_t i = 0; i < cost_to_go_.size(); ++i) {
    matrices[game_.zero_sum() ? "P" : "P." + game_.players()[i].name] = std::move(cost_to_go_[i]);
  }
  for (const Strategy& strategy : solution_.strategies) {
    matrices["K." + strategy.player] = strategy.reads_state ? strategy.D : strategy.H;
    if (!strategy.reads_state) matrices["L." + strategy.player] = strategy.G;
  }
  return std::move(solution_);
}

}  // namespace lqgame::plugins
