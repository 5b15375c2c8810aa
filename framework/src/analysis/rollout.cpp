#include "analysis/rollout.h"

#include <algorithm>
#include <functional>

namespace lqgame {
namespace {

Schedule<Matrix> Factors(Schedule<Matrix> covariances) {
  for (Matrix& covariance : covariances.values()) {
    if (covariance.size() > 0) covariance = SquareRootFactor(covariance);
  }
  return covariances;
}

template <typename Covariance>
Schedule<Matrix> Factors(const Game& game, Covariance covariance) {
  if (!game.time_varying()) return Factors(std::invoke(covariance, game.model()));
  std::vector<Matrix> steps(static_cast<std::size_t>(game.horizon()));
  int t = 0;
  for (Matrix& step : steps) step = std::invoke(covariance, game.model(t++));
  return Factors(Schedule<Matrix>::Steps(std::move(steps)));
}

Matrix JointCovariance(const Model& model) {
  Matrix joint(model.W.rows() + model.V.rows(), model.W.rows() + model.V.rows());
  joint << model.W, model.S, model.S.transpose(), model.V;
  return joint;
}

void Apply(const Schedule<Matrix>& term, int t, Operand signal, Target sum) {
  if (!term.empty()) MultiplyAdd(term[t], signal, sum);
}

}  // namespace

Rollout::Rollout(const Game& game, const Profile& profile, std::optional<std::uint64_t> seed)
    : game_(game), profile_(profile) {
  if (game.has_correlated_noise()) {
    joint_factor_ = Factors(game, JointCovariance);
  } else {
    W_factor_ = Factors(game, &Model::W);
    V_factor_ = Factors(game, &Model::V);
  }
  if (seed) gaussian_.emplace(*seed);
  Index size = game.num_states();
  for (const Strategy& strategy : profile) {
    memories_.push_back({size, strategy.memory()});
    Z_factors_.push_back(Factors(strategy.Z));
    size += strategy.memory();
  }
  state_.setZero(size);
  draws_.resize(size + game.num_readings());
}

void Rollout::AddNoise(const Matrix& factor, Target sum) {
  if (!gaussian_) return;
  for (Index i = 0; i < factor.cols(); ++i) draws_(i) = (*gaussian_)();
  MultiplyAdd(factor, draws_.head(factor.cols()), sum);
}

void Rollout::Observe(int t) {
  const Model& model = game_.model(t);
  const Index n = game_.num_states(), p = game_.num_readings();
  noise_.setZero(n + p);
  if (joint_factor_.empty()) {
    AddNoise(W_factor_[t], noise_.head(n));
    AddNoise(V_factor_[t], noise_.tail(p));
  } else {
    AddNoise(joint_factor_[t], noise_);
  }
  w_ = noise_.head(n);
  y_ = noise_.tail(p);
  deltas_.clear();
  for (const MultiplicativeNoise& noise : model.multiplicative_noise) {
    deltas_.push_back(gaussian_ ? (*gaussian_)() : 0);
    MultiplyAdd(noise.C, state_.head(n), y_, deltas_.back());
  }
  MultiplyAdd(model.C, state_.head(n), y_);
}

Operand Rollout::Reading(const Player& player) const {
  return player.sees_state ? Operand(state_.head(game_.num_states())) : Rows(y_, player.readings);
}

void Rollout::Act(int t) {
  Observe(t);
  u_.setZero(game_.num_inputs());
  for (std::size_t i = 0; i < profile_.size(); ++i) {
    const Strategy& strategy = profile_[i];
    auto u = Rows(u_, game_.players()[i].inputs);
    if (!strategy.h.empty()) u = strategy.h[t];
    Apply(strategy.H, t, Rows(state_, memories_[i]), u);
    Apply(strategy.D, t, Reading(game_.players()[i]), u);
  }
}

double Rollout::Pay(const Cost& cost) {
  const auto x = state_.head(game_.num_states());
  const auto u = u_.head(cost.R.rows());
  state_slope_ = 2 * cost.q;
  input_slope_ = 2 * cost.r;
  MultiplyAdd(cost.Q, x, state_slope_);
  MultiplyAdd(cost.N, u, state_slope_, 2);
  MultiplyAdd(cost.R, u, input_slope_);
  return x.dot(state_slope_) + u.dot(input_slope_) + cost.constant;
}

void Rollout::Advance(int t) {
  const Model& model = game_.model(t);
  const Index n = game_.num_states();
  const auto x = state_.head(n);
  for (std::size_t k = 0; k < deltas_.size(); ++k) {
    MultiplyAdd(model.multiplicative_noise[k].A, x, w_, deltas_[k]);
    MultiplyAdd(model.multiplicative_noise[k].B, u_, w_, deltas_[k]);
  }
  MultiplyAdd(model.D, u_, y_);

  next_.setZero(state_.size());
  next_.head(n) = model.c + w_;
  MultiplyAdd(model.A, x, next_.head(n));
  MultiplyAdd(model.B, u_, next_.head(n));
  for (std::size_t i = 0; i < profile_.size(); ++i) {
    const Strategy& strategy = profile_[i];
    auto memory = Rows(next_, memories_[i]);
    if (!strategy.f.empty()) memory = strategy.f[t];
    Apply(strategy.F, t, Rows(state_, memories_[i]), memory);
    Apply(strategy.G, t, Reading(game_.players()[i]), memory);
    if (!strategy.Z.empty()) AddNoise(Z_factors_[i][t], memory);
  }
  state_.swap(next_);
}

}  // namespace lqgame
