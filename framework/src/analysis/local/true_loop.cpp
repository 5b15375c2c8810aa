#include "analysis/local/true_loop.h"

#include <cmath>
#include <numbers>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "model/checks.h"

namespace lqgame::nonlinear {
namespace {

void AddTerm(const Schedule<Matrix>& term, int t, Operand signal, Target sum) {
  if (!term.empty()) MultiplyAdd(term[t], signal, sum);
}

void CheckPlan(const Game& game, const Player& player, const Strategy& strategy, bool reads_state) {
  if (!strategy.plan) return;
  const Plan& plan = *strategy.plan;
  const std::string key = "strategies." + player.name + ".plan";
  const Index n = game.num_states();
  const Index steps = game.horizon();
  // As a file has them, with a row for each step.
  CheckMatrix(key + ".x", plan.x.transpose(), {steps + 1, n, "horizon + 1 by states"});
  CheckMatrix(key + ".u", plan.u.transpose(), {steps, game.num_inputs(), "horizon by all inputs"});
  if (!reads_state) {
    CheckMatrix(key + ".y", plan.y.transpose(),
                {steps, player.readings.size, "horizon by readings"});
  }
  CheckSchedule(key + ".K", plan.K, game.horizon(), {game.num_inputs(), n, "all inputs by states"});
  if (!plan.K.empty() && (reads_state || strategy.memory() != n || strategy.G.empty())) {
    throw InputError(key + ".K",
                     "is only for a filter: a strategy with a sensor, a gain G, and one entry of "
                     "memory for each state");
  }
}

Vector Planned(const Plan& plan, int t) {
  Vector z(plan.x.rows() + plan.u.rows());
  z.head(plan.x.rows()) = plan.x.col(t);
  z.tail(plan.u.rows()) = plan.u.col(t);
  return z;
}

Vector StateDeviation(const Strategy& strategy, int t, Vector x) {
  if (strategy.plan) x -= strategy.plan->x.col(t);
  return x;
}

}  // namespace

TrueLoop::TrueLoop(const Discretization& equations, const Profile& profile)
    : equations_(equations), profile_(profile) {
  Index size = game().num_states();
  for (int i = 0; i < game().num_players(); ++i) {
    const Strategy& strategy = profile[i];
    const bool reads_state = strategy.reads_state || game().player(i).sees_state;
    CheckPlan(game(), game().player(i), strategy, reads_state);
    seats_.push_back({{size, strategy.memory()}, reads_state});
    size += strategy.memory();
    if (strategy.plan && !strategy.plan->K.empty()) PrepareFilter(i);
  }
  start_.resize(size);
  start_.head(game().num_states()) = game().x0();
  for (int i = 0; i < game().num_players(); ++i) Rows(start_, memory(i)) = profile[i].initial;
}

void TrueLoop::PrepareFilter(int player) {
  const Strategy& strategy = profile_[player];
  Seat& seat = seats_[player];
  const Index n = game().num_states();
  seat.planned_next.resize(n, game().horizon());
  seat.planned_readings.resize(game().player(player).readings.size, game().horizon());
  Vector value;
  for (int t = 0; t < game().horizon(); ++t) {
    const Vector z = Planned(*strategy.plan, t);
    equations_.step().Evaluate(t, z, &value);
    seat.planned_next.col(t) = value.head(n);
    equations_.sensor(player).Evaluate(t, z, &value);
    seat.planned_readings.col(t) = value;
    Matrix& linear_part = seat.linear_part.emplace_back(-FilterSlope(t, player, z));
    if (!linear_part.allFinite())
      throw SolveError(Status::kDiverged, equations_.WhyUndefined(t, z));
    if (!strategy.F.empty()) linear_part += strategy.F[t];
  }
}

Matrix TrueLoop::FilterSlope(int t, int player, const Vector& expected) const {
  Matrix step, sensor;
  equations_.step().Jacobian(t, expected, &step);
  equations_.sensor(player).Jacobian(t, expected, &sensor);
  const auto dynamics = step.topRows(game().num_states());
  MultiplyAdd(profile_[player].G[t], sensor, step.topRows(game().num_states()), -1);
  return Product(dynamics, ExpectedSlope(t, player));
}

Vector TrueLoop::Expected(int t, int player, const Vector& X) const {
  const Plan& plan = *profile_[player].plan;
  const auto deviation = Rows(X, memory(player));
  Vector z = Planned(plan, t);
  z.head(deviation.size()) += deviation;
  MultiplyAdd(plan.K[t], deviation, z.tail(game().num_inputs()));
  return z;
}

Matrix TrueLoop::ExpectedSlope(int t, int player) const {
  const Index n = game().num_states();
  Matrix slope = Matrix::Identity(n + game().num_inputs(), n);
  slope.bottomRows(game().num_inputs()) = profile_[player].plan->K[t];
  return slope;
}

void TrueLoop::Act(int t, const Vector& X, Vector* z) const {
  const Index n = game().num_states();
  z->setZero(n + game().num_inputs());
  z->head(n) = X.head(n);
  for (int i = 0; i < game().num_players(); ++i) {
    const Strategy& strategy = profile_[i];
    const Range inputs = game().player(i).inputs;
    auto u = z->segment(n + inputs.start, inputs.size);
    if (strategy.plan) u = Rows(strategy.plan->u, inputs).col(t);
    if (!strategy.h.empty()) u += strategy.h[t];
    AddTerm(strategy.H, t, Rows(X, memory(i)), u);
    if (!strategy.D.empty()) AddTerm(strategy.D, t, StateDeviation(strategy, t, X.head(n)), u);
  }
}

void TrueLoop::Observe(int t, const Vector& X, const Vector& z, const Vector& noise,
                       Vector* next) const {
  const Index n = game().num_states();
  Vector news, value;
  for (int i = 0; i < game().num_players(); ++i) {
    const Strategy& strategy = profile_[i];
    const Seat& seat = seats_[i];
    if (seat.memory.size == 0) continue;
    auto memory = Rows(*next, seat.memory).setZero();
    if (!strategy.f.empty()) memory = strategy.f[t];
    if (seat.reads_state) {
      news = StateDeviation(strategy, t, X.head(n));
    } else {
      equations_.sensor(i).Evaluate(t, z, &news);
      if (noise.size() > 0) news += Rows(noise, game().player(i).readings);
      if (strategy.plan) news -= strategy.plan->y.col(t);
    }
    if (has_filter(i)) {
      const Vector expected = Expected(t, i, X);
      equations_.sensor(i).Evaluate(t, expected, &value);
      news -= value - seat.planned_readings.col(t);
      equations_.step().Evaluate(t, expected, &value);
      memory += value.head(n) - seat.planned_next.col(t);
      MultiplyAdd(seat.linear_part[t], Rows(X, seat.memory), memory);
    } else {
      AddTerm(strategy.F, t, Rows(X, seat.memory), memory);
    }
    if (strategy.plan && !seat.reads_state) {
      for (const Index angle : game().nonlinear()->players[i].angles) {
        news(angle) = std::remainder(news(angle), 2 * std::numbers::pi);
      }
    }
    AddTerm(strategy.G, t, news, memory);
  }
}

LoopPath TrueLoop::Roll(const Matrix& nudges) const {
  const Index n = game().num_states();
  const int steps = game().horizon();
  LoopPath path{Matrix(start_.size(), steps + 1), Matrix(n + game().num_inputs(), steps),
                Vector::Zero(game().num_objectives())};
  Vector X = start_, next = start_, z, value;
  for (int t = 0; t <= steps && path.undefined_at < 0; ++t) {
    CheckInterrupt();
    path.states.col(t) = X;
    if (t == steps) {
      equations_.final_costs().Evaluate(t, X.head(n), &value);
    } else {
      Act(t, X, &z);
      if (nudges.size() > 0) z.tail(nudges.rows()) += nudges.col(t);
      path.signals.col(t) = z;
      equations_.step().Evaluate(t, z, &value);
      next.head(n) = value.head(n);
      Observe(t, X, z, {}, &next);
      X.swap(next);
    }
    path.costs += value.tail(path.costs.size());
    if (!X.allFinite() || !path.costs.allFinite()) path.undefined_at = t;
  }
  return path;
}

LoopPath TrueLoop::RollToEnd() const {
  LoopPath path = Roll();
  const int t = path.undefined_at;
  if (t < 0) return path;
  ThrowUndefined(t, path.states.col(t), t < game().horizon() ? path.signals.col(t) : Vector());
}

void TrueLoop::ThrowUndefined(int t, const Vector& X, const Vector& z) const {
  const Index n = game().num_states();
  if (t == game().horizon()) {
    throw SolveError(Status::kDiverged, equations_.WhyUndefined(t, X.head(n)));
  }
  Vector value, readings;
  const auto is_defined = [&](const Vector& signals, int player) {
    equations_.step().Evaluate(t, signals, &value);
    equations_.sensor(player).Evaluate(t, signals, &readings);
    return value.head(n).allFinite() && readings.allFinite();
  };
  for (int i = 0; i < game().num_players(); ++i) {
    if (!has_filter(i) || !is_defined(z, i) || is_defined(Expected(t, i, X), i)) continue;
    throw SolveError(Status::kDiverged, "at the estimate of '" + game().player(i).name + "', " +
                                            equations_.WhyUndefined(t, Expected(t, i, X)));
  }
  throw SolveError(Status::kDiverged, equations_.WhyUndefined(t, z));
}

std::vector<LoopSlopes> TrueLoop::Differentiate(const LoopPath& path) const {
  const Index n = game().num_states();
  const Index signals = path.signals.rows();
  std::vector<LoopSlopes> all(game().horizon());
  Matrix jacobian;
  for (int t = 0; t < game().horizon(); ++t) {
    CheckInterrupt();
    LoopSlopes& slopes = all[t];
    const Vector z = path.signals.col(t);
    slopes.to_signals.setZero(signals, start_.size()).topLeftCorner(n, n).setIdentity();
    equations_.step().Jacobian(t, z, &jacobian);
    slopes.from_signals.setZero(start_.size(), signals).topRows(n) = jacobian.topRows(n);
    slopes.costs = jacobian.bottomRows(game().num_objectives());
    for (int i = 0; i < game().num_players(); ++i) {
      const Strategy& strategy = profile_[i];
      const Range own = memory(i);
      const Range inputs{n + game().player(i).inputs.start, game().player(i).inputs.size};
      if (!strategy.H.empty()) Block(slopes.to_signals, inputs, own) = strategy.H[t];
      if (!strategy.D.empty()) Block(slopes.to_signals, inputs, {0, n}) = strategy.D[t];
      if (seats_[i].reads_state) {
        jacobian.setIdentity(n, signals);
      } else {
        equations_.sensor(i).Jacobian(t, z, &jacobian);
      }
      AddTerm(strategy.G, t, jacobian, Rows(slopes.from_signals, own));
      Matrix& F = slopes.of_memory.emplace_back(Matrix::Zero(own.size, own.size));
      if (has_filter(i)) {
        F = seats_[i].linear_part[t] + FilterSlope(t, i, Expected(t, i, path.states.col(t)));
      } else if (!strategy.F.empty()) {
        F = strategy.F[t];
      }
    }
  }
  return all;
}

LoopGradient TrueLoop::Gradient(const LoopPath& path, const std::vector<LoopSlopes>& slopes,
                                int objective) const {
  const Index n = game().num_states();
  const int steps = game().horizon();
  LoopGradient gradient{Matrix::Zero(start_.size(), steps + 1), Matrix(path.signals.rows(), steps)};
  Matrix jacobian;
  equations_.final_costs().Jacobian(steps, path.states.col(steps).head(n), &jacobian);
  gradient.costates.col(steps).head(n) = jacobian.row(objective).transpose();
  for (int t = steps - 1; t >= 0; --t) {
    const auto later = gradient.costates.col(t + 1);
    auto costate = gradient.costates.col(t);
    auto by_signals = gradient.signals.col(t);
    by_signals = slopes[t].costs.row(objective).transpose();
    MultiplyAdd(slopes[t].from_signals.transpose(), later, by_signals);
    Multiply(slopes[t].to_signals.transpose(), by_signals, costate);
    for (int i = 0; i < game().num_players(); ++i) {
      MultiplyAdd(slopes[t].of_memory[i].transpose(), Rows(later, memory(i)),
                  Rows(costate, memory(i)));
    }
  }
  return gradient;
}

}  // namespace lqgame::nonlinear
