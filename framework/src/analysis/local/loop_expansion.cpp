#include "analysis/local/loop_expansion.h"

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "nonlinear/runge_kutta.h"

namespace lqgame::nonlinear {
namespace {

// ½ tr(hessian · covariance): the mean of a quadratic.
double HalfTrace(const Matrix& hessian, const Matrix& covariance) {
  return hessian.cwiseProduct(covariance).sum() / 2;
}

template <typename Dense, typename Value>
void Append(Schedule<Dense>* term, const Value& value) {
  if (!term->varies()) *term = Schedule<Dense>::Steps({});
  term->values().emplace_back(value);
}

}  // namespace

LoopExpansion::LoopExpansion(const TrueLoop& loop)
    : loop_(loop), game_(loop.game()), path_(loop.RollToEnd()), slopes_(loop.Differentiate(path_)) {
  for (int objective = 0; objective < game_.num_objectives(); ++objective) {
    costates_.push_back(loop.Gradient(path_, slopes_, objective).costates);
    for (int t = game_.horizon(); t >= 0; --t) {
      if (!costates_.back().col(t).allFinite()) ThrowUndefined(t);
    }
  }
}

void LoopExpansion::ThrowUndefined(int t) const {
  loop_.ThrowUndefined(t, path_.states.col(t),
                       t < game_.horizon() ? path_.signals.col(t) : Vector());
}

Cost LoopExpansion::FinalCost(int objective) const {
  const Vector x = path_.states.col(game_.horizon()).head(game_.num_states());
  Cost cost;
  if (!loop_.equations().ExpandFinalCost(x, objective, &cost)) ThrowUndefined(game_.horizon());
  return cost;
}

// The curvature of the loop shifts the mean of X', and the costate prices that shift. So the cost
// of noise is the mean of the quadratic part of the Lagrangian, cost + costateᵀX'.
double LoopExpansion::CostOfSpread(int t, int objective, const Matrix& S) const {
  const Discretization& equations = loop_.equations();
  const Index n = game_.num_states();
  const Vector z = path_.signals.col(t);
  const auto costate = costates_[objective].col(t + 1);
  Vector weights = Vector::Unit(equations.step().num_values(), n + objective);
  weights.head(n) = costate.head(n);
  Matrix hessian = Matrix::Zero(z.size(), z.size()), of_filter;
  equations.step().AddHessian(t, z, weights, &hessian);

  double cost = 0;
  if (const auto* integrator = dynamic_cast<const RungeKutta*>(&equations.step())) {
    cost += integrator->MeanShift(t, z, weights, game_.model(t).W);
  }
  for (int i = 0; i < game_.num_players(); ++i) {
    const Strategy& strategy = loop_.profile()[i];
    if (game_.player(i).sees_state || strategy.G.empty()) continue;
    const Range memory = loop_.memory(i);
    const Vector price = Product(strategy.G[t].transpose(), Rows(costate, memory));
    equations.sensor(i).AddHessian(t, z, price, &hessian);
    if (!loop_.has_filter(i)) continue;
    const Vector expected = loop_.Expected(t, i, path_.states.col(t));
    weights.setZero().head(n) = Rows(costate, memory);
    equations.step().AddHessian(t, expected, weights, &of_filter.setZero(z.size(), z.size()));
    equations.sensor(i).AddHessian(t, expected, -price, &of_filter);
    cost += HalfTrace(of_filter, Congruence(loop_.ExpectedSlope(t, i), Block(S, memory, memory)));
  }
  return cost + HalfTrace(hessian, Congruence(slopes_[t].to_signals, S));
}

Matrix LoopExpansion::NextCovariance(int t, const Matrix& S) const {
  const Index n = game_.num_states();
  Model noise;
  loop_.equations().SetNoise(t, path_.signals.col(t), &noise);
  Matrix transition = Product(slopes_[t].from_signals, slopes_[t].to_signals);
  Matrix next = Matrix::Zero(S.rows(), S.cols());
  next.topLeftCorner(n, n) = noise.W;
  for (int i = 0; i < game_.num_players(); ++i) {
    const Strategy& strategy = loop_.profile()[i];
    const Range memory = loop_.memory(i);
    const Range readings = game_.player(i).readings;
    Block(transition, memory, memory) += slopes_[t].of_memory[i];
    if (!strategy.Z.empty()) Block(next, memory, memory) = strategy.Z[t];
    if (readings.size == 0 || strategy.G.empty()) continue;
    AddCongruence(strategy.G[t], Block(noise.V, readings, readings), Block(next, memory, memory));
  }
  AddCongruence(transition, S, next);
  return next;
}

std::vector<double> LoopExpansion::ExpectedCosts() const {
  const Index n = game_.num_states();
  std::vector<double> costs(path_.costs.begin(), path_.costs.end());
  Matrix S = Matrix::Zero(path_.states.rows(), path_.states.rows());
  S.topLeftCorner(n, n) = game_.X0();
  for (int t = 0; t < game_.horizon(); ++t) {
    CheckInterrupt();
    for (int k = 0; k < game_.num_objectives(); ++k) {
      costs[k] += CostOfSpread(t, k, S);
      if (!std::isfinite(costs[k])) ThrowUndefined(t);
    }
    S = NextCovariance(t, S);
  }
  for (int k = 0; k < game_.num_objectives(); ++k) {
    costs[k] += 2 * HalfTrace(FinalCost(k).Q, S.topLeftCorner(n, n));
  }
  return costs;
}

Game LoopExpansion::LinearGame() const {
  const Discretization& equations = loop_.equations();
  const Index n = game_.num_states();
  GameSpec spec{.name = game_.name() + "-linearized", .horizon = game_.horizon(), .X0 = game_.X0()};
  spec.time = TimeDomain::kDiscrete;
  for (const Player& player : game_.players()) spec.players.push_back({.name = player.name});
  std::vector<CostSpec> costs(game_.num_objectives());
  Model model;
  for (int t = 0; t < game_.horizon(); ++t) {
    CheckInterrupt();
    const Vector z = path_.signals.col(t);
    if (!equations.Linearize(t, z, &model)) ThrowUndefined(t);
    equations.SetNoise(t, z, &model);
    Append(&spec.A, model.A);
    Append(&spec.W, model.W);
    for (int i = 0; i < game_.num_players(); ++i) {
      const Player& player = game_.player(i);
      Append(&spec.players[i].B, Columns(model.B, player.inputs));
      if (player.sees_state) continue;
      Append(&spec.players[i].C, Rows(model.C, player.readings));
      Append(&spec.players[i].D, Rows(model.D, player.readings));
      Append(&spec.players[i].V, Block(model.V, player.readings, player.readings));
    }
    for (int k = 0; k < game_.num_objectives(); ++k) {
      // The filters follow the curvature of the dynamics too, so it shifts their estimates with x.
      const auto later = costates_[k].col(t + 1);
      Vector costate = later.head(n);
      for (int i = 0; i < game_.num_players(); ++i) {
        if (loop_.has_filter(i)) costate += Rows(later, loop_.memory(i));
      }
      Cost& cost = model.costs[k];
      if (!equations.SetWeights(t, z, k, costate, &cost)) ThrowUndefined(t);
      Append(&costs[k].Q, cost.Q);
      Append(&costs[k].N, cost.N);
      Append(&costs[k].R, cost.R);
      Append(&costs[k].q, cost.q);
      Append(&costs[k].r, cost.r);
    }
  }

  const auto fold = [](Schedule<Matrix>& term) {
    const auto is_first = [&](const Matrix& M) { return M == term[0]; };
    if (!term.empty() && std::ranges::all_of(term.values(), is_first)) term = Matrix(term[0]);
  };
  for (Schedule<Matrix>* term : {&spec.A, &spec.W}) fold(*term);
  for (PlayerSpec& player : spec.players) {
    for (Schedule<Matrix>* term : {&player.B, &player.C, &player.D, &player.V}) fold(*term);
    if (!player.D.empty() && !player.D.varies() && player.D[0].isZero(0)) player.D = {};
  }
  for (int k = 0; k < game_.num_objectives(); ++k) {
    for (Schedule<Matrix>* term : {&costs[k].Q, &costs[k].N, &costs[k].R}) fold(*term);
    Cost final_cost = FinalCost(k);
    costs[k].Q_final = std::move(final_cost.Q);
    costs[k].q_final = std::move(final_cost.q);
    (game_.zero_sum() ? spec.cost : spec.players[k].cost) = std::move(costs[k]);
  }
  return Game(std::move(spec));
}

Profile LoopExpansion::LinearProfile() const {
  Profile profile;
  for (int i = 0; i < game_.num_players(); ++i) {
    const Strategy& given = loop_.profile()[i];
    Strategy& linear = profile.emplace_back(Strategy{.player = given.player,
                                                     .reads_state = given.reads_state,
                                                     .G = given.G,
                                                     .H = given.H,
                                                     .D = given.D,
                                                     .Z = given.Z,
                                                     .initial = Vector::Zero(given.memory())});
    if (given.memory() == 0) continue;
    for (const LoopSlopes& slopes : slopes_) Append(&linear.F, slopes.of_memory[i]);
  }
  return profile;
}

}  // namespace lqgame::nonlinear
