#include "methods/recursion/transcript.h"

#include "lqgame/linear_algebra.h"

namespace lqgame::plugins {

Profile EstimatingProfile(const Game& game) {
  Profile profile(game.players().size());
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Player& player = game.players()[i];
    Strategy& strategy = profile[i];
    strategy.player = player.name;
    strategy.reads_state = player.sees_state;
    if (player.sees_state) continue;
    strategy.initial = game.x0();
    strategy.from_estimate = Matrix::Identity(game.num_states(), game.num_states());
    strategy.to_estimate = strategy.from_estimate;
  }
  return profile;
}

Transcript::Transcript(const Game& game)
    : game_(game),
      solution_{.strategies = EstimatingProfile(game)},
      corrections_(game.players().size()),
      cost_to_go_(game.final_costs().size()) {
  estimation_.index.resize(static_cast<std::size_t>(game.horizon()));
  control_.index = estimation_.index;
}

void Transcript::Order::Add(int t) {
  ++count;
  if (t != StepContext::kStationary) Repeat(t);
}

void Transcript::Order::Repeat(int t) { index[static_cast<std::size_t>(t)] = count - 1; }

template <typename T>
T& Transcript::Order::Latest(Schedule<T>& schedule) const {
  std::vector<T>& values = schedule.values();
  if (values.size() < count) values.resize(count);
  return values[count - 1];
}

void Transcript::Rewind() { estimation_.count = control_.count = 0; }

void Transcript::AddEstimation(int t, const Matrix& covariance, const Matrix& correction) {
  estimation_.Add(t);
  if (covariance.size() > 0) estimation_.Latest(covariance_) = covariance;
  for (std::size_t i = 0; correction.size() > 0 && i < corrections_.size(); ++i) {
    const Player& player = game_.players()[i];
    if (player.sees_state) continue;
    estimation_.Latest(corrections_[i]) = Block(correction, player.error, player.readings);
  }
}

void Transcript::AddControl(int t, const std::vector<Filter>& filters, const Gains& gains,
                            const std::vector<CostToGo>& cost_to_go) {
  control_.Add(t);
  for (std::size_t i = 0; i < cost_to_go.size(); ++i) {
    control_.Latest(cost_to_go_[i]) = cost_to_go[i].P;
  }
  for (std::size_t i = 0; i < game_.players().size(); ++i) {
    const Player& player = game_.players()[i];
    Strategy& strategy = solution_.strategies[i];
    const auto K = Rows(gains.K, player.inputs);
    const auto k = Rows(gains.k, player.inputs);
    control_.Latest(player.sees_state ? strategy.D : strategy.H) = K;
    if (game_.affine()) control_.Latest(strategy.h) = k;
    if (player.sees_state) continue;

    // The memory is the estimate z, and the filter's own input is K z + k.
    const Filter& filter = filters[i];
    control_.Latest(strategy.G) = filter.L;
    Matrix& F = control_.Latest(strategy.F) = filter.A;
    MultiplyAdd(filter.L, filter.C, F, -1);
    MultiplyAdd(filter.B, K, F);
    if (game_.affine()) MultiplyAdd(filter.B, k, control_.Latest(strategy.f) = filter.c);
  }
}

template <typename T>
void Transcript::Arrange(const Order& order, Schedule<T>* schedule) const {
  if (!game_.finite() || schedule->empty()) return;
  std::vector<T>& distinct = schedule->values();
  distinct.resize(order.count);
  if (order.count < order.index.size()) {
    *schedule = Schedule<T>::Indexed(std::move(distinct), order.index);
    return;
  }
  std::vector<T> steps;
  steps.reserve(order.count);
  for (const std::size_t i : order.index) steps.push_back(std::move(distinct[i]));
  *schedule = Schedule<T>::Steps(std::move(steps));
}

Solution Transcript::Take() {
  auto& matrices = solution_.details.matrices;
  const auto report = [&](const std::string& name, const Order& order, Schedule<Matrix>* values) {
    Arrange(order, values);
    if (!values->empty()) matrices[name] = std::move(*values);
  };
  report("Sigma", estimation_, &covariance_);
  for (std::size_t i = 0; i < cost_to_go_.size(); ++i) {
    report(game_.zero_sum() ? "P" : "P." + game_.players()[i].name, control_, &cost_to_go_[i]);
  }
  for (std::size_t i = 0; i < corrections_.size(); ++i) {
    Strategy& strategy = solution_.strategies[i];
    for (auto* term : {&strategy.F, &strategy.G, &strategy.H, &strategy.D}) Arrange(control_, term);
    for (auto* term : {&strategy.f, &strategy.h}) Arrange(control_, term);
    matrices["K." + strategy.player] = strategy.reads_state ? strategy.D : strategy.H;
    if (!strategy.reads_state) matrices["L." + strategy.player] = strategy.G;
    report("M." + strategy.player, estimation_, &corrections_[i]);
  }
  return std::move(solution_);
}

}  // namespace lqgame::plugins
