#include "methods/linearization/local_game.h"

#include <fmt/format.h>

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

LocalGame::LocalGame(const Game& game, std::shared_ptr<Estimator> estimator,
                     std::shared_ptr<Controller> controller)
    : equations_(game),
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

std::optional<int> LocalGame::Expand(const Path& path, const Tilt& tilt) {
  const Index n = game().num_states();
  const int horizon = game().horizon();
  for (int t = 0; t < horizon; ++t) {
    CheckInterrupt();
    Model& model = models_[t];
    const Vector z = path.Point(t);
    if (!equations_.Linearize(t, z, &model)) return t;
    if (game().num_errors() > 0 || model.W.size() == 0) equations_.SetNoise(t, z, &model);
    for (std::size_t k = 0; k < tilt.size(); ++k) {
      model.costs[k].q += tilt[k].col(t).head(n) / 2;
      model.costs[k].r += tilt[k].col(t).tail(z.size() - n) / 2;
    }
  }
  for (int k = 0; k < game().num_objectives(); ++k) {
    if (!equations_.ExpandFinalCost(path.Point(horizon), k, &final_costs_[k])) return horizon;
    final_cost_to_go_[k].P.topLeftCorner(n, n) = final_costs_[k].Q;
    final_cost_to_go_[k].p.head(n) = final_costs_[k].q;
  }
  return {};
}

bool LocalGame::withholds_cost_to_go() const {
  return game().num_errors() > 0 && !shows_cost_to_go_ && estimator_->reads_cost_to_go();
}

const std::vector<CostToGo>& LocalGame::CostToGoAt(int t) const {
  return t == game().horizon() ? final_cost_to_go_ : backward_[t].cost_to_go;
}

void LocalGame::Forward(const std::vector<Matrix>& K) {
  if (game().num_errors() == 0) return;
  Gains gains{Matrix::Zero(game().num_inputs(), game().num_states()),
              Vector::Zero(game().num_inputs())};
  double change = 0, size = 0;
  for (int t = 0; t < game().horizon(); ++t) {
    if (!K.empty()) gains.K = K[t];
    const Matrix& covariance = t == 0 ? first_covariance_ : forward_[t - 1].covariance;
    const std::vector<Filter> before = shows_cost_to_go_ ? filters(t) : std::vector<Filter>();
    try {
      estimator_->Step({shell_, models_[t], t},
                       {covariance, gains, shows_cost_to_go_ ? CostToGoAt(t + 1) : no_cost_to_go_},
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

void LocalGame::MeasurePenalties(const Path& path) {
  const Vector no_costate = Vector::Zero(game().num_states());
  penalties_.setZero(game().num_inputs());
  Vector through_state = penalties_;
  double steps = 0;
  for (int t = 0; t < game().horizon(); ++t) {
    steps += std::pow(game().discount(), t);
    for (const Player& player : game().players()) {
      Cost& cost = models_[t].costs[player.objective];
      if (!equations_.SetWeights(t, path.Point(t), player.objective, no_costate, &cost)) continue;
      Rows(penalties_, player.inputs) +=
          Block(cost.R, player.inputs, player.inputs).diagonal().cwiseAbs();
      const Matrix Q = cost.Q.cwiseAbs() + final_costs_[player.objective].Q.cwiseAbs();
      const Matrix B = Columns(models_[t].B, player.inputs).cwiseAbs();
      Rows(through_state, player.inputs) += Congruence(B.transpose(), Q).diagonal();
    }
  }
  // An input without a weight of its own takes one from the states that it moves.
  for (Index j = 0; j < penalties_.size(); ++j) {
    const double sum = penalties_(j) > 0 ? penalties_(j) : through_state(j);
    penalties_(j) = sum > 0 ? sum / steps : 1;
  }
}

Vector LocalGame::NaturalInputs(const Path& path) const {
  Vector squares = penalties_.cwiseInverse();
  for (const Player& player : game().players()) {
    const double cost = path.magnitudes(player.objective);
    Rows(squares, player.inputs) *= (cost > 0 ? cost : 1) / game().horizon();
  }
  return squares.cwiseSqrt();
}

void LocalGame::Regularize(int t, double regularization) {
  for (const Player& player : game().players()) {
    Block(models_[t].costs[player.objective].R, player.inputs, player.inputs).diagonal() +=
        player.sign * regularization * Rows(penalties_, player.inputs);
  }
}

// The weights are the Hessians of the Lagrangians, so each step's wait for the next one's costate.
// Without the curvature of the dynamics the gains would be wrong, and with them the path of a
// general-sum game.
std::optional<int> LocalGame::Backward(const Path& path, double regularization,
                                       Feedback* feedback) {
  feedback->K.resize(game().horizon());
  feedback->k.resize(game().num_inputs(), game().horizon());
  Vector costate;
  for (int t = game().horizon() - 1; t >= 0; --t) {
    const std::vector<CostToGo>& next = CostToGoAt(t + 1);
    const Vector z = path.Point(t);
    for (int k = 0; k < game().num_objectives(); ++k) {
      costate = 2 * next[k].p.head(game().num_states());
      if (!equations_.SetWeights(t, z, k, costate, &models_[t].costs[k])) return t;
    }
    const double added = regularization > 0 ? regularization * std::pow(game().discount(), t) : 0;
    if (added > 0) Regularize(t, added);
    try {
      controller_->Step({shell_, models_[t], t}, {next, filters(t)}, &backward_[t]);
    } catch (const SolveError& error) {
      RethrowInStep("backward", t, error);
    }
    if (added > 0) Regularize(t, -added);
    feedback->K[t] = backward_[t].gains.K;
    feedback->k.col(t) = backward_[t].gains.k;
  }
  return {};
}

Prediction LocalGame::Predict(const Feedback& feedback) const {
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

}  // namespace lqgame::linearization
