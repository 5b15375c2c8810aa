#include "lqgame/discretization.h"

#include <fmt/format.h>

#include <algorithm>

#include "nonlinear/runge_kutta.h"
#include "nonlinear/stacked_function.h"

namespace lqgame {

using nonlinear::StackedFunction;

struct Discretization::Data {
  Game game;
  std::shared_ptr<const StackedFunction> equations, final_costs;
  std::vector<std::shared_ptr<const StackedFunction>> sensors;
  std::shared_ptr<const nonlinear::RungeKutta> integrator;  ///< Null in discrete time.
};

namespace {

// 0 · x is 0 for finite x, and otherwise NaN. Unlike allFinite, this is one vectorised pass.
bool IsFinite(const Matrix& M) { return (M.array() * 0).sum() == 0; }

}  // namespace

Discretization::Discretization(const Game& game) {
  if (game.nonlinear() == nullptr) throw InputError("this game is linear already");
  if (game.has_delays() || game.has_correlated_noise() || game.has_multiplicative_noise()) {
    throw InputError("a nonlinear game cannot have delays, or correlated or multiplicative noise");
  }
  const NonlinearSpec& spec = *game.nonlinear();
  std::vector<std::string> signals = spec.states;
  std::vector<StackedFunction::Part> equations{{"dynamics", spec.dynamics, 1, spec.states}}, finals;
  const auto add_cost = [&](const std::string& key, const std::optional<NonlinearCost>& cost) {
    if (!cost) return;
    equations.push_back({key + ".stage", cost->stage, game.discount()});
    finals.push_back({key + ".final", cost->final, game.discount()});
  };
  add_cost("cost", spec.cost);
  for (const NonlinearPlayer& player : spec.players) {
    signals.insert(signals.end(), player.inputs.begin(), player.inputs.end());
    add_cost("players." + player.name + ".cost", player.cost);
  }

  Data data{game, std::make_shared<StackedFunction>(signals, std::move(equations)),
            std::make_shared<StackedFunction>(spec.states, std::move(finals))};
  for (int i = 0; i < game.num_players(); ++i) {
    std::vector<StackedFunction::Part> sensor;
    if (!game.player(i).sees_state) {
      sensor.push_back({"players." + spec.players[i].name + ".sensor", spec.players[i].sensor});
    }
    data.sensors.push_back(std::make_shared<StackedFunction>(signals, std::move(sensor)));
  }
  if (spec.sample_time) {
    data.integrator = std::make_shared<nonlinear::RungeKutta>(
        data.equations, game.num_states(), *spec.sample_time, spec.substeps, game.discount());
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

const Game& Discretization::game() const { return data_->game; }
const SmoothFunction& Discretization::final_costs() const { return *data_->final_costs; }
const SmoothFunction& Discretization::sensor(int player) const { return *data_->sensors[player]; }

const SmoothFunction& Discretization::step() const {
  if (data_->integrator) return *data_->integrator;
  return *data_->equations;
}

bool Discretization::exact_derivatives() const {
  return step().exact_derivatives() && final_costs().exact_derivatives() &&
         std::ranges::all_of(data_->sensors, &StackedFunction::exact_derivatives);
}

bool Discretization::Linearize(int t, const Vector& z, Model* model) const {
  const Index n = game().num_states();
  const Index m = z.size() - n;
  const Index p = game().num_readings();
  Matrix jacobian;
  step().Jacobian(t, z, &jacobian);
  bool finite = IsFinite(jacobian);
  model->A = jacobian.topLeftCorner(n, n);
  model->B = jacobian.topRightCorner(n, m);
  model->costs.resize(game().num_objectives());
  for (Index row = n; Cost & cost : model->costs) {
    cost.q = jacobian.row(row).head(n).transpose() / 2;
    cost.r = jacobian.row(row++).tail(m).transpose() / 2;
  }
  model->c.setZero(n);
  model->d.setZero(p);
  model->C.resize(p, n);
  model->D.resize(p, m);
  Vector readings;
  for (int i = 0; i < game().num_players(); ++i) {
    if (game().player(i).sees_state) continue;
    sensor(i).Evaluate(t, z, &readings);  // log has a derivative even where it has no value.
    sensor(i).Jacobian(t, z, &jacobian);
    finite = finite && readings.allFinite() && IsFinite(jacobian);
    Rows(model->C, game().player(i).readings) = jacobian.leftCols(n);
    Rows(model->D, game().player(i).readings) = jacobian.rightCols(m);
  }
  return finite;
}

bool Discretization::SetWeights(int t, const Vector& z, int objective, const Vector& costate,
                                Cost* cost) const {
  const Index n = costate.size();
  const Index m = z.size() - n;
  Vector weights = Vector::Zero(step().num_values());
  weights.head(n) = costate / 2;
  weights(n + objective) = 0.5;
  Matrix hessian = Matrix::Zero(z.size(), z.size());
  step().AddHessian(t, z, weights, &hessian);
  cost->Q = hessian.topLeftCorner(n, n);
  cost->N = hessian.topRightCorner(n, m);
  cost->R = hessian.bottomRightCorner(m, m);
  return IsFinite(hessian);
}

void Discretization::SetNoise(int t, const Vector& z, Model* model) const {
  const Model& given = game().model(t);
  model->W = data_->integrator ? data_->integrator->Covariance(t, z, given.W) : given.W;
  model->V = given.V / game().nonlinear()->sample_time.value_or(1);
  model->S = given.S;
}

bool Discretization::ExpandFinalCost(const Vector& x, int objective, Cost* cost) const {
  const int t = game().horizon();
  Matrix jacobian;
  final_costs().Jacobian(t, x, &jacobian);
  *cost = {.Q = Matrix::Zero(x.size(), x.size()),
           .N = Matrix(x.size(), 0),
           .q = jacobian.row(objective).transpose() / 2};
  final_costs().AddHessian(t, x, Vector::Unit(jacobian.rows(), objective) / 2, &cost->Q);
  return IsFinite(jacobian) && IsFinite(cost->Q);
}

std::string Discretization::WhyUndefined(int t, const Vector& z) const {
  const bool at_end = t == game().horizon();
  std::string why = at_end              ? data_->final_costs->WhyUndefined(t, z)
                    : data_->integrator ? data_->integrator->WhyUndefined(t, z)
                                        : data_->equations->WhyUndefined(t, z);
  for (const auto& sensor : data_->sensors) {
    if (why.empty() && !at_end) why = sensor->WhyUndefined(t, z);
  }
  return why.empty() ? fmt::format("the numbers overflow at step {}", t) : why;
}

}  // namespace lqgame
