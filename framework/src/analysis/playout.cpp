#include "analysis/playout.h"

#include <algorithm>

namespace lqgame {
namespace {

Schedule<Matrix> Factors(Schedule<Matrix> covariances) {
  for (Matrix& covariance : covariances.values()) {
    if (covariance.size() > 0) covariance = SquareRootFactor(covariance);
  }
  return covariances;
}

Schedule<Matrix> Factors(const Game& game, Matrix Model::*covariance) {
  if (!game.time_varying()) return Factors(game.model().*covariance);
  std::vector<Matrix> steps(static_cast<std::size_t>(game.horizon()));
  int t = 0;
  for (Matrix& step : steps) step = game.model(t++).*covariance;
  return Factors(Schedule<Matrix>::Steps(std::move(steps)));
}

void Apply(const Schedule<Matrix>& term, int t, Operand signal, Target sum) {
  if (!term.empty()) MultiplyAdd(term[t], signal, sum);
}

}  // namespace

Playout::Playout(const Game& game, const Profile& profile, std::optional<std::uint64_t> seed)
    : game_(game),
      profile_(profile),
      W_factor_(Factors(game, &Model::W)),
      V_factor_(Factors(game, &Model::V)) {
  if (seed) gaussian_.emplace(*seed);
  Index size = game.num_states();
  for (const Strategy& strategy : profile) {
    memories_.push_back({size, strategy.memory()});
    Z_factors_.push_back(Factors(strategy.Z));
    size += strategy.memory();
  }
  state_.setZero(size);
  draws_.resize(std::max(size, game.num_readings()));
}

void Playout::AddNoise(const Matrix& factor, Target sum) {
  if (!gaussian_) return;
  for (Index i = 0; i < factor.cols(); ++i) draws_(i) = (*gaussian_)();
  MultiplyAdd(factor, draws_.head(factor.cols()), sum);
}

void Playout::Act(int t) {
  u_.setZero(game_.num_inputs());
  for (std::size_t i = 0; i < profile_.size(); ++i) {
    const Strategy& strategy = profile_[i];
    auto u = Rows(u_, game_.players()[i].inputs);
    if (!strategy.h.empty()) u = strategy.h[t];
    Apply(strategy.H, t, Rows(state_, memories_[i]), u);
    Apply(strategy.D, t, state_.head(game_.num_states()), u);
  }
}

double Playout::Pay(const Cost& cost) {
  const auto x = state_.head(game_.num_states());
  const auto u = u_.head(cost.R.rows());
  state_slope_ = 2 * cost.q;
  input_slope_ = 2 * cost.r;
  MultiplyAdd(cost.Q, x, state_slope_);
  MultiplyAdd(cost.N, u, state_slope_, 2);
  MultiplyAdd(cost.R, u, input_slope_);
  return x.dot(state_slope_) + u.dot(input_slope_) + cost.constant;
}

void Playout::Advance(int t) {
  const Model& model = game_.model(t);
  const Index n = game_.num_states();
  const auto x = state_.head(n);
  w_.setZero(n);
  y_.setZero(game_.num_readings());
  AddNoise(W_factor_[t], w_);
  AddNoise(V_factor_[t], y_);
  for (const MultiplicativeNoise& noise : model.multiplicative_noise) {
    const double delta = gaussian_ ? (*gaussian_)() : 0;
    MultiplyAdd(noise.A, x, w_, delta);
    MultiplyAdd(noise.B, u_, w_, delta);
    MultiplyAdd(noise.C, x, y_, delta);
  }
  MultiplyAdd(model.C, x, y_);
  MultiplyAdd(model.D, u_, y_);

  next_.setZero(state_.size());
  next_.head(n) = model.c + w_;
  MultiplyAdd(model.A, x, next_.head(n));
  MultiplyAdd(model.B, u_, next_.head(n));
  for (std::size_t i = 0; i < profile_.size(); ++i) {
    const Strategy& strategy = profile_[i];
    const Player& player = game_.players()[i];
    auto memory = Rows(next_, memories_[i]);
    if (!strategy.f.empty()) memory = strategy.f[t];
    Apply(strategy.F, t, Rows(state_, memories_[i]), memory);
    Apply(strategy.G, t, player.sees_state ? Operand(x) : Rows(y_, player.readings), memory);
    if (!strategy.Z.empty()) AddNoise(Z_factors_[i][t], memory);
  }
  state_.swap(next_);
}

}  // namespace lqgame
