// Let z be the state of the closed loop, and zᵀP z + 2 pᵀz its cost-to-go. To first order, adding δ
// to the next memory costs 2 δᵀλ, where λ is the memory's part of P z' + p, and likewise for the
// input. So the derivative by a term is 2 E λσᵀ, for the signal σ that the term multiplies.
#include "lqgame/gradient.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "analysis/moments.h"
#include "analysis/noisy_lyapunov.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

/// The cost-to-go of a closed loop, one step before `next`. Its constant is left out.
Cost CostToGoBefore(const Model& loop, int objective, double discount, const Cost& next) {
  Cost before = loop.costs[objective];
  const Matrix P = discount * next.Q;
  AddNoiseCost(loop, P, &before);
  AddCongruence(loop.A.transpose(), P, before.Q);
  MultiplyAdd(loop.A.transpose(), Vector(Product(P, loop.c) + discount * next.q), before.q);
  return before;
}

std::optional<Cost> StationaryCostToGo(const Model& loop, int objective, double discount) {
  const Index n = loop.A.rows();
  const double root = std::sqrt(discount);
  std::vector<Matrix> noise;
  noise.reserve(loop.multiplicative_noise.size());
  for (const MultiplicativeNoise& term : loop.multiplicative_noise) {
    noise.emplace_back(root * term.A.transpose());
  }
  std::optional<Matrix> P =
      NoisyLyapunov(root * loop.A.transpose(), std::move(noise)).Solve(loop.costs[objective].Q);
  if (!P) return {};
  Cost value{.Q = std::move(*P), .q = Vector::Zero(n)};
  value.q = CostToGoBefore(loop, objective, discount, value).q;
  const Matrix decay = Matrix::Identity(n, n) - discount * loop.A.transpose();
  if (!value.q.isZero(0) && !SolveInPlace(decay, value.q)) return {};
  return value;
}

/// [M v], which maps (z, 1) to M z + v.
Matrix AffineMap(const Matrix& M, const Vector& v) {
  Matrix map(M.rows(), M.cols() + 1);
  map << M, v;
  return map;
}

/// One step's share of the gradient, by the signals (ξ, y, 1).
struct StepGradient {
  Matrix memory;  ///< By [F G f].
  Matrix input;   ///< By [H D h].
  Matrix noise;   ///< By Z.
  Matrix signals;
};

/// The loop around one player, both open and closed by its strategy.
class PlayerLoop {
 public:
  PlayerLoop(const Game& played, const Profile& profile, int player, int objective)
      : player_(played.player(player)),
        strategy_(profile[player]),
        objective_(objective),
        open_(played, profile, player),
        closed_(open_.ClosedBy(strategy_)) {}

  Loop& closed() { return closed_; }
  Range memory() const { return {open_.size(), strategy_.memory()}; }

  /// For the moments at step t and the cost-to-go after it, times `weight`.
  StepGradient At(int t, const Moments& moments, const Cost& next, double weight);

 private:
  const Player& player_;
  const Strategy& strategy_;
  int objective_;
  Loop open_, closed_;
};

StepGradient PlayerLoop::At(int t, const Moments& moments, const Cost& next, double weight) {
  const Model &plant = open_.At(t), &loop = closed_.At(t);
  const Game& game = open_.game();
  const Range s{0, open_.size()}, xi = memory(), u{s.size, player_.inputs.size};
  const Index z = closed_.size(), noisy = plant.C.rows();
  const Range y{xi.size, player_.sees_state ? game.num_states() : noisy};

  // Without the step's noise, each of these is a map from (z, 1).
  Matrix state_and_input = Matrix::Identity(s.size + u.size, z + 1);
  Rows(state_and_input, u) = AffineMap(Rows(closed_.input_gain(), player_.inputs),
                                       Rows(closed_.input_offset(), player_.inputs));
  const Matrix input = Rows(state_and_input, u);
  Matrix signals = Matrix::Zero(xi.size + y.size + 1, z + 1);
  Block(signals, {0, xi.size}, xi).setIdentity();
  signals(signals.rows() - 1, z) = 1;
  if (player_.sees_state) {
    Rows(signals, y).setIdentity();
  } else {
    Block(signals, y, s) = plant.C;
    Block(signals, y, {z, 1}) = plant.d;
    MultiplyAdd(plant.D, input, Rows(signals, y));
  }
  const Matrix P = game.discount() * next.Q;
  Matrix costate = Product(P, AffineMap(loop.A, loop.c));
  costate.col(z) += game.discount() * next.q;

  // How the plant's next state and its reading reach z', and so how its input does.
  Matrix reach = Matrix::Zero(z, s.size + noisy);
  Block(reach, s, s).setIdentity();
  if (noisy > 0 && !strategy_.G.empty()) Block(reach, xi, {s.size, noisy}) = strategy_.G[t];
  const Matrix from_input =
      Product(Columns(reach, s), plant.B) + Product(reach.rightCols(noisy), plant.D);

  Cost cost = plant.costs[objective_];
  Model noise{.W = plant.W, .V = plant.V, .S = plant.S};
  Vector mean(z + 1);
  mean << moments.mean, 1;
  if (!plant.multiplicative_noise.empty()) {
    AddNoiseCost(plant, Congruence(reach.transpose(), P), &cost);
    AddNoiseCovariance(plant, Product(state_and_input, mean),
                       Congruence(state_and_input.leftCols(z), moments.covariance), &noise);
  }
  Matrix input_costate = Product(from_input.transpose(), costate) + Product(cost.R, input);
  Columns(input_costate, s) += cost.N.transpose();
  input_costate.col(z) += cost.r;

  Matrix second = Product(mean, mean.transpose(), weight);
  second.topLeftCorner(z, z) += weight * moments.covariance;
  const Matrix seen = Product(second, signals.transpose(), 2);
  StepGradient step{.memory = Product(Rows(costate, xi), seen),
                    .input = Product(input_costate, seen),
                    .noise = weight * Block(P, xi, xi),
                    .signals = Congruence(signals, second)};
  if (noisy > 0) {
    // The reading's noise is also in z'.
    const Matrix shared =
        Product(Columns(reach, s), noise.S) + Product(reach.rightCols(noisy), noise.V);
    MultiplyAdd(Rows(P, xi), shared, Columns(step.memory, y), 2 * weight);
    Block(step.signals, y, y) += weight * noise.V;
  }
  return step;
}

/// The part of each step's gradient that belongs to `term`, summed unless the term varies.
template <typename T, typename Part>
Schedule<T> Gather(const Schedule<T>& term, const std::vector<StepGradient>& steps, Part part) {
  std::vector<T> values;
  for (const StepGradient& step : steps) {
    if (term.varies() || values.empty()) {
      values.emplace_back(part(step));
    } else {
      values.front() += part(step);
    }
  }
  return term.varies() ? Schedule<T>::Steps(std::move(values)) : std::move(values.front());
}

Strategy GatherTerms(const Strategy& s, const Player& player,
                     const std::vector<StepGradient>& steps) {
  const Range xi{0, s.memory()}, y{xi.size, steps.front().signals.rows() - xi.size - 1};
  const Range one{xi.size + y.size, 1};
  const auto of = [](Matrix StepGradient::*rows, Range columns) {
    return [=](const StepGradient& step) { return Matrix(Columns(step.*rows, columns)); };
  };
  Strategy by{.player = player.name,
              .reads_state = player.sees_state,
              .F = Gather(s.F, steps, of(&StepGradient::memory, xi)),
              .G = Gather(s.G, steps, of(&StepGradient::memory, y)),
              .H = Gather(s.H, steps, of(&StepGradient::input, xi)),
              .Z = Gather(s.Z, steps, of(&StepGradient::noise, xi)),
              .f = Gather(s.f, steps, of(&StepGradient::memory, one)),
              .h = Gather(s.h, steps, of(&StepGradient::input, one))};
  if (player.sees_state) by.D = Gather(s.D, steps, of(&StepGradient::input, y));
  return by;
}

/// What a pass through the loop gives.
struct GradientPass {
  double cost = 0;
  std::vector<StepGradient> steps;
  Cost first_cost_to_go;
};

GradientPass PassFinite(PlayerLoop& around, int objective) {
  Loop& loop = around.closed();
  const int horizon = loop.game().horizon();
  const double discount = loop.game().discount();
  std::vector<Moments> moments = {loop.start()};
  Tally tally;
  for (int t = 0; t < horizon; ++t) {
    CheckInterrupt();
    tally.Add(loop.At(t).costs[objective], moments.back(), std::pow(discount, t));
    moments.push_back(Advance(loop.At(t), moments.back()));
  }
  Cost value = loop.FinalCosts()[objective];
  tally.Add(value, moments.back(), std::pow(discount, horizon));
  std::vector<StepGradient> steps(horizon);
  for (int t = horizon - 1; t >= 0; --t) {
    CheckInterrupt();
    steps[t] = around.At(t, moments[t], value, std::pow(discount, t));
    value = CostToGoBefore(loop.At(t), objective, discount, value);
  }
  return {tally.value, std::move(steps), std::move(value)};
}

std::optional<GradientPass> PassStationary(PlayerLoop& around, int objective) {
  Loop& loop = around.closed();
  const double discount = loop.game().discount();
  const std::optional<Moments> moments = StationaryMoments(loop.At(0), discount, loop.start());
  if (!moments) return {};
  std::optional<Cost> value = StationaryCostToGo(loop.At(0), objective, discount);
  if (!value) return {};
  const double weight = discount < 1 ? 1 / (1 - discount) : 1;
  Tally tally;
  tally.Add(loop.At(0).costs[objective], *moments, weight);
  return GradientPass{tally.value, {around.At(0, *moments, *value, weight)}, std::move(*value)};
}

void RequireIndex(const char* key, int index, int count) {
  if (index >= 0 && index < count) return;
  throw InputError(key, fmt::format("must be from 0 to {}, but is {}", count - 1, index));
}

}  // namespace

std::optional<Gradient> CostGradient(const Game& game, const Profile& profile, int player,
                                     std::optional<int> objective) {
  if (game.nonlinear() != nullptr) throw InputError("the gradient does not take nonlinear games");
  const Game played = GameAsPlayed(game, profile);
  if (played.has_delays()) throw InputError("the gradient needs every player's delay to be 1");
  RequireIndex("player", player, played.num_players());
  const int index = objective.value_or(played.player(player).objective);
  RequireIndex("objective", index, played.num_objectives());

  PlayerLoop around(played, profile, player, index);
  std::optional<GradientPass> pass =
      played.finite() ? PassFinite(around, index) : PassStationary(around, index);
  if (!pass || !std::isfinite(pass->cost) || !pass->first_cost_to_go.Q.allFinite()) return {};

  Gradient gradient{pass->cost, GatherTerms(profile[player], played.player(player), pass->steps)};
  const Cost& value = pass->first_cost_to_go;
  const Vector slope = Product(value.Q, around.closed().start().mean) + value.q;
  // An average cost forgets the start.
  const bool counts = played.finite() || played.discount() < 1;
  gradient.by.initial = (counts ? 2 : 0) * Rows(slope, around.memory());
  std::vector<Matrix> signals;
  signals.reserve(pass->steps.size());
  for (StepGradient& step : pass->steps) signals.push_back(std::move(step.signals));
  gradient.signals = played.finite() ? Schedule<Matrix>::Steps(std::move(signals))
                                     : Schedule<Matrix>(std::move(signals.front()));
  return gradient;
}

}  // namespace lqgame
