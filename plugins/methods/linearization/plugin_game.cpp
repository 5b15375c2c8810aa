#include "methods/linearization/plugin_game.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::linearization {
namespace {

[[noreturn]] void RethrowInStep(const char* pass, int t, const SolveError& error) {
  throw SolveError(error.status(),
                   fmt::format("in step {} of the {} pass, {}", t, pass, error.what()));
}

}  // namespace

Game LinearShell(const Game& game) {
  GameSpec spec = game.spec();
  spec.nonlinear = nullptr;
  spec.discount = 1;  // It is in the weights.
  spec.x0 = Vector();
  spec.time = TimeDomain::kDiscrete;
  // Plugins skip the linear terms of a game that has none.
  (spec.cost ? spec.cost : spec.players.front().cost) =
      CostSpec{.q = Vector::Ones(game.num_states())};
  return Game(std::move(spec));
}

PluginGame::PluginGame(const Game& game, std::shared_ptr<Estimator> estimator,
                       std::shared_ptr<Controller> controller)
    : LocalGame(game),
      shell_(LinearShell(game)),
      estimator_(std::move(estimator)),
      controller_(std::move(controller)),
      models_(game.horizon()),
      final_costs_(game.num_objectives()),
      forward_(game.horizon(), {.filters = std::vector<Filter>(game.num_players())}),
      backward_(game.horizon()) {
  const Index sensors = game.num_errors() / game.num_states();
  const Index size = game.num_states() + game.num_errors();
  first_covariance_ = game.X0().replicate(sensors, sensors);
  no_cost_to_go_.assign(game.num_objectives(), {Matrix::Zero(size, size), Vector::Zero(size)});
  final_cost_to_go_ = no_cost_to_go_;
}

std::optional<int> PluginGame::Expand(const Path& path, const Tilt& tilt) {
  const Index n = game().num_states();
  const int horizon = game().horizon();
  for (int t = 0; t < horizon; ++t) {
    CheckInterrupt();
    Model& model = models_[t];
    const Vector z = path.Point(t);
    if (!equations().Linearize(t, z, &model)) return t;
    equations().SetNoise(t, z, &model);
    for (std::size_t k = 0; k < tilt.size(); ++k) {
      model.costs[k].q += tilt[k].col(t).head(n) / 2;
      model.costs[k].r += tilt[k].col(t).tail(z.size() - n) / 2;
    }
  }
  for (int k = 0; k < game().num_objectives(); ++k) {
    if (!equations().ExpandFinalCost(path.Point(horizon), k, &final_costs_[k])) return horizon;
    final_cost_to_go_[k].P.topLeftCorner(n, n) = final_costs_[k].Q;
    final_cost_to_go_[k].p.head(n) = final_costs_[k].q;
  }
  return {};
}

bool PluginGame::withholds_cost_to_go() const {
  return game().num_errors() > 0 && !shows_cost_to_go_ && estimator_->reads_cost_to_go();
}

const std::vector<CostToGo>& PluginGame::CostToGoAt(int t) const {
  return t == game().horizon() ? final_cost_to_go_ : backward_[t].cost_to_go;
}

const Matrix& PluginGame::CovarianceAt(int t) const {
  return t == 0 ? first_covariance_ : forward_[t - 1].covariance;
}

void PluginGame::Forward(const std::vector<Matrix>& K) {
  if (game().num_errors() == 0) return;
  Gains gains{Matrix::Zero(game().num_inputs(), game().num_states()),
              Vector::Zero(game().num_inputs())};
  double change = 0, size = 0;
  for (int t = 0; t < game().horizon(); ++t) {
    if (!K.empty()) gains.K = K[t];
    const std::vector<Filter> before = shows_cost_to_go_ ? filters(t) : std::vector<Filter>();
    try {
      estimator_->Step(
          {shell_, models_[t], t},
          {CovarianceAt(t), gains, shows_cost_to_go_ ? CostToGoAt(t + 1) : no_cost_to_go_},
          &forward_[t]);
    } catch (const SolveError& error) {
      RethrowInStep("forward", t, error);
    }
    for (std::size_t i = 0; i < before.size(); ++i) {
      change += (filters(t)[i].L - before[i].L).squaredNorm();
      size += filters(t)[i].L.squaredNorm();
    }
  }
  filter_change_ = change > 0 ? std::sqrt(change / (size + change)) : 0;
}

void PluginGame::Regularize(int t, double regularization) {
  Vector extra;
  ExtraPenalties(t, regularization, &extra);
  for (const Player& player : game().players()) {
    Block(models_[t].costs[player.objective].R, player.inputs, player.inputs).diagonal() +=
        Rows(extra, player.inputs);
  }
}

std::optional<int> PluginGame::Backward(const Path& path, double regularization,
                                        Feedback* feedback) {
  feedback->K.resize(game().horizon());
  feedback->k.resize(game().num_inputs(), game().horizon());
  Vector costate;
  for (int t = game().horizon() - 1; t >= 0; --t) {
    const std::vector<CostToGo>& next = CostToGoAt(t + 1);
    const Vector z = path.Point(t);
    for (int k = 0; k < game().num_objectives(); ++k) {
      costate = 2 * next[k].p.head(game().num_states());
      if (!equations().SetWeights(t, z, k, costate, &models_[t].costs[k])) return t;
    }
    if (regularization > 0) Regularize(t, regularization);
    try {
      controller_->Step({shell_, models_[t], t}, {next, filters(t)}, &backward_[t]);
    } catch (const SolveError& error) {
      RethrowInStep("backward", t, error);
    }
    if (regularization > 0) Regularize(t, -regularization);
    feedback->K[t] = backward_[t].gains.K;
    feedback->k.col(t) = backward_[t].gains.k;
  }
  return {};
}

Prediction PluginGame::Predict(const Feedback& feedback) const {
  const Index objectives = game().num_objectives();
  Prediction change{Vector::Zero(objectives), Vector::Zero(objectives)};
  Vector x = Vector::Zero(game().num_states()), next = x, weighted_x = x, u, weighted_u;
  const auto pay = [&](const std::vector<Cost>& costs) {
    weighted_u.resize(u.size());
    for (Index k = 0; k < objectives; ++k) {
      const Cost& cost = costs[k];
      Multiply(cost.Q, x, weighted_x);
      MultiplyAdd(cost.N, u, weighted_x, 2);
      Multiply(cost.R, u, weighted_u);
      change.linear(k) += 2 * (cost.q.dot(x) + cost.r.dot(u));
      change.quadratic(k) += x.dot(weighted_x) + u.dot(weighted_u);
    }
  };
  for (int t = 0; t < game().horizon(); ++t) {
    u = feedback.k.col(t);
    MultiplyAdd(feedback.K[t], x, u);
    pay(models_[t].costs);
    Multiply(models_[t].A, x, next);
    MultiplyAdd(models_[t].B, u, next);
    x.swap(next);
  }
  u.resize(0);
  pay(final_costs_);
  return change;
}

Solution PluginGame::Transcribe(const Path& path, const std::vector<Matrix>& K) const {
  const Index n = game().num_states();
  Solution solution = TranscribeGains(path, K);
  auto& matrices = solution.details.matrices;
  if (game().num_errors() > 0) matrices["Sigma"] = EachStep([&](int t) { return CovarianceAt(t); });
  for (int i = 0; i < game().num_players(); ++i) {
    const Player& player = game().player(i);
    if (player.sees_state) continue;
    Strategy& strategy = solution.strategies[i];
    matrices["L." + player.name] = strategy.G = EachStep([&](int t) { return filters(t)[i].L; });
    const auto corrects = [](const EstimatorOutput& step) { return step.correction.size() > 0; };
    if (std::ranges::all_of(forward_, corrects)) {
      matrices["M." + player.name] = EachStep(
          [&](int t) { return Block(forward_[t].correction, player.error, player.readings); });
    }
    strategy.F = EachStep([&](int t) -> Matrix {
      const Filter& filter = filters(t)[i];
      return filter.A - Product(filter.L, filter.C) + Product(filter.B, strategy.H[t]);
    });
    strategy.initial = Vector::Zero(n);
    strategy.from_estimate = strategy.to_estimate = Matrix::Identity(n, n);
    Plan plan{path.x, path.u, Matrix(player.readings.size, game().horizon()),
              Schedule<Matrix>::Steps(K)};
    Vector readings;
    for (int t = 0; t < game().horizon(); ++t) {
      equations().sensor(i).Evaluate(t, path.Point(t), &readings);
      plan.y.col(t) = readings;
    }
    strategy.plan = std::move(plan);
  }
  return solution;
}

}  // namespace lqgame::linearization
