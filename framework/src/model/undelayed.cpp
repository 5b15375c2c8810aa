#include "model/undelayed.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "model/limits.h"
#include "model/spec_of_models.h"

namespace lqgame {
namespace {

// The last brings y₀. The one before it is for the paper's estimator, which skips the first
// reading.
constexpr int kIdleSteps = 2;

int DistinctSteps(const Game& game) { return game.time_varying() ? game.horizon() : 1; }

// Splits the noise (w, v) into gain · v_early and a rest that is independent of v_early. Returns
// the gain, and leaves the covariance of the rest.
Matrix SplitOff(const std::vector<Index>& early, Matrix* covariance) {
  const auto all = Eigen::seqN(0, covariance->rows());
  Matrix gain = (*covariance)(early, all);
  SolveSemidefiniteInPlace(Matrix((*covariance)(early, early)), gain);
  gain.transposeInPlace();
  // Through a factor, since the plain difference is not semidefinite when it is near zero.
  Matrix factor = SquareRootFactor(*covariance);
  MultiplyAdd(gain, Matrix(factor(early, all)), factor, -1);
  *covariance = Product(factor, factor.transpose());
  return gain;
}

Cost PaddedCost(const Cost& cost, Index states, double scale) {
  return {.Q = scale * PaddedTo(cost.Q, states, states),
          .N = scale * PaddedTo(cost.N, states, cost.N.cols()),
          .R = scale * cost.R,
          .q = scale * PaddedTo(cost.q, states, 1),
          .r = scale * cost.r,
          .constant = scale * cost.constant};
}

// Nothing moves, each input costs its owner, and the readings are noise alone.
Model IdleStep(const Game& game) {
  Model idle = game.model(0);
  for (Matrix* term : {&idle.B, &idle.C, &idle.D, &idle.W, &idle.S}) term->setZero();
  idle.A.setIdentity();
  idle.c.setZero();
  for (MultiplicativeNoise& noise : idle.multiplicative_noise) {
    for (Matrix* term : {&noise.A, &noise.B, &noise.C}) term->setZero();
  }
  for (Cost& cost : idle.costs) cost = PaddedCost(cost, game.num_states(), 0);
  for (const Player& player : game.players()) {
    Matrix& R = idle.costs[static_cast<std::size_t>(player.objective)].R;
    Block(R, player.inputs, player.inputs).diagonal().setConstant(player.sign);
  }
  return idle;
}

}  // namespace

Undelayed::Undelayed(const Game& game) : given_(game), plain_(game) {
  Arrange();
  if (!game.has_delays()) {
    plain_ = game.Discretized();
    return;
  }
  CheckMultiplicativeNoise();
  try {
    plain_ = Game(Describe());
  } catch (const InputError& error) {
    throw InputError(fmt::format("with its delays written into the state, this game is refused: {}",
                                 error.what()));
  }
}

void Undelayed::Arrange() {
  const Index n = given_.num_states();
  states_ = n;
  for (const Player& player : given_.players()) {
    const Index held = std::max(player.delay - 1, 0) * player.readings.size;
    seats_.push_back({player.delay, player.readings, {states_, held}});
    states_ += held;
    for (Index k = 0; player.delay == 0 && k < player.readings.size; ++k) {
      early_readings_.push_back(player.readings.start + k);
    }
  }
  for (int t = 0; t < DistinctSteps(given_) && !early_readings_.empty(); ++t) {
    const Model& model = given_.model(t);
    Matrix others = model.V;
    for (const Index k : early_readings_) others.row(k).setZero();
    for (const Index k : early_readings_) {
      if (model.S.col(k).isZero(0) && others.col(k).isZero(0)) continue;
      early_noise_ = {states_, std::ssize(early_readings_)};
    }
  }
  states_ += early_noise_.size;

  for (std::size_t i = 0; i < seats_.size(); ++i) {
    Seat& seat = seats_[i];
    if (given_.players()[i].sees_state && states_ > n) seat = {0, {0, n}, seat.held};
    seat.readings.start = readings_;
    readings_ += seat.readings.size;
  }
  const bool any_early = std::ranges::count(seats_, 0, &Seat::delay) > 0;
  lead_ = any_early && given_.finite() ? kIdleSteps : 0;
  moved_start_ = any_early && !given_.finite() && given_.discount() < 1;
}

// A Model has no term by which δ u reaches a reading, or by which the next step's δ does.
void Undelayed::CheckMultiplicativeNoise() const {
  for (int t = 0; t < DistinctSteps(given_); ++t) {
    for (const MultiplicativeNoise& noise : given_.model(t).multiplicative_noise) {
      for (int i = 0; i < given_.num_players(); ++i) {
        const Player& player = given_.player(i);
        if (!is_early(i) || (Rows(noise.C, player.readings).isZero(0) &&
                             Product(Sensor(i, t + 1), noise.B).isZero(0))) {
          continue;
        }
        throw InputError(
            "multiplicative_noise",
            player.sees_state
                ? fmt::format("noise on the inputs is not taken while '{}' sees the state and "
                              "another player has a delay; give '{}' a sensor",
                              player.name, player.name)
                : fmt::format("'{}' has 'delay: 0', so this may be neither on its sensor nor on an "
                              "input that its next reading shows",
                              player.name));
      }
    }
  }
}

Matrix Undelayed::Sensor(int player, int t) const {
  const Player& who = given_.player(player);
  if (who.sees_state) return Matrix::Identity(given_.num_states(), given_.num_states());
  return Rows(given_.model(given_.finite() ? std::min(t, given_.horizon() - 1) : 0).C,
              who.readings);
}

Vector Undelayed::ReadingOffset(int player, int t) const {
  return Product(Sensor(player, t + 1), given_.model(t).c);
}

Model Undelayed::Step(int t) const {
  Model model = t < 0 ? IdleStep(given_) : given_.model(t);
  const Index n = given_.num_states(), p = given_.num_readings();
  const double discount = given_.discount();
  const int next = given_.finite() ? std::clamp(t + 1, 0, given_.horizon() - 1) : 0;
  Matrix next_V = given_.model(next).V(early_readings_, early_readings_);
  if (t == -1) model.W = given_.X0();
  if (moved_start_) {
    model.W += (1 - discount) / discount * given_.X0();
    next_V /= discount;
  }

  // (s', readings) = route · (x', y) + shift · s + fresh · v'_early.
  const Range s{0, states_}, x{0, n}, y{states_, readings_};
  Matrix route = Matrix::Zero(states_ + readings_, n + p);
  Matrix shift = Matrix::Zero(route.rows(), states_);
  Matrix fresh = Matrix::Zero(route.rows(), next_V.rows());
  Block(route, x, x).setIdentity();
  Rows(fresh, early_noise_).setIdentity();
  Index early = 0;
  for (int i = 0; i < given_.num_players(); ++i) {
    const auto& [delay, readings, held] = SeatOf(i);
    const Range given{n + given_.player(i).readings.start, given_.player(i).readings.size};
    const Range out{states_ + readings.start, readings.size};
    if (delay == 0) {
      if (t >= -1) Block(route, out, x) = Sensor(i, t + 1);
      Block(fresh, out, {std::exchange(early, early + given.size), given.size}).setIdentity();
    } else if (delay == 1 || t < 0) {
      Block(route, out, given).setIdentity();
      Block(shift, held, held).setIdentity();
    } else {
      const Index older = held.size - given.size;
      Block(route, {held.start, given.size}, given).setIdentity();
      Block(shift, {held.start + given.size, older}, {held.start, older}).setIdentity();
      Block(shift, out, {held.start + older, given.size}).setIdentity();
    }
  }
  const auto routed = [&](const Matrix& into_x, const Matrix& into_y, Index cols) {
    const Matrix sum = Product(route.leftCols(n), into_x) + Product(route.rightCols(p), into_y);
    return PaddedTo(sum, sum.rows(), cols);
  };

  Matrix on_state = routed(model.A, model.C, states_) + shift;
  Matrix noise(n + p, n + p);
  noise << model.W, model.S, model.S.transpose(), model.V;
  if (early_noise_.size > 0 && t >= 0) {
    std::vector<Index> rows = early_readings_;
    for (Index& row : rows) row += n;
    MultiplyAdd(route, SplitOff(rows, &noise), Columns(on_state, early_noise_));
  }
  const Matrix on_inputs = routed(model.B, model.D, model.B.cols());
  const Matrix covariance = Congruence(route, noise) + Congruence(fresh, next_V);
  Model step{.A = Rows(on_state, s),
             .B = Rows(on_inputs, s),
             .C = Rows(on_state, y),
             .D = Rows(on_inputs, y),
             .c = PaddedTo(model.c, states_, 1),
             .W = Block(covariance, s, s),
             .V = Block(covariance, y, y),
             .S = Block(covariance, s, y)};
  for (const Cost& cost : model.costs) {
    step.costs.push_back(PaddedCost(cost, states_, std::pow(discount, -lead_)));
  }
  for (const MultiplicativeNoise& term : model.multiplicative_noise) {
    const Matrix gain = routed(term.A, term.C, states_);
    step.multiplicative_noise.push_back(
        {.A = Rows(gain, s), .B = PaddedTo(term.B, states_, term.B.cols()), .C = Rows(gain, y)});
  }
  return step;
}

GameSpec Undelayed::Describe() const {
  const bool varies = lead_ > 0 || given_.time_varying();
  const int horizon = varies ? given_.horizon() : 1;
  const Index sensors =
      std::ranges::count_if(seats_, [](const Seat& seat) { return seat.readings.size > 0; });
  CheckMemory({given_.spec().horizon, states_, given_.num_inputs(), readings_, sensors,
               given_.num_objectives()});
  std::vector<Model> steps;
  for (int t = -lead_; t < horizon; ++t) {
    steps.push_back(t > 0 && !given_.time_varying() ? steps.back() : Step(t));
  }
  std::vector<Range> readings;
  for (const Seat& seat : seats_) readings.push_back(seat.readings);
  GameSpec spec = SpecOfModels(
      given_, varies ? Schedule<Model>::Steps(std::move(steps)) : Schedule<Model>(steps[0]),
      readings);

  if (lead_ > 0 || moved_start_) spec.X0.setZero();
  const auto postpone = [&](std::optional<CostSpec>& cost) {
    if (!cost) return;
    cost->Q_final *= std::pow(spec.discount, -lead_);
    cost->q_final *= std::pow(spec.discount, -lead_);
  };
  postpone(spec.cost);
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    postpone(spec.players[i].cost);
    // Until y₀ arrives a late player reads noise, which spares its filter a singular innovation.
    const Range own = given_.players()[i].readings;
    for (Index k = 0; given_.finite() && k < seats_[i].held.size; k += own.size) {
      const Range slot{seats_[i].held.start + k, own.size};
      Block(spec.X0, slot, slot) = Block(given_.model(0).V, own, own);
    }
  }
  return spec;
}

Game WithoutHeldDelays(const Game& game, std::optional<int> responder) {
  std::optional<GameSpec> spec;
  for (int i = 0; i < game.num_players(); ++i) {
    if (i == responder || game.player(i).delay <= 1) continue;
    if (!spec) spec = game.spec();
    spec->players[static_cast<std::size_t>(i)].delay = 1;
  }
  return spec ? Game(std::move(*spec)) : game;
}

}  // namespace lqgame
