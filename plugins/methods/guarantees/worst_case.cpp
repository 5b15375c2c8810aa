// The opponent faces the state s = (x, ξ). With z = (s', its reading), a step is
//
//   z = [A B] (s, v) + noise of covariance W,   at the cost (s, v)ᵀ Q (s, v).
//
// Its best reply is v = K ŝ, plus noise of covariance ε M⁻¹, where M = R + BᵀPB. The error e = s −
// ŝ has covariance Σ and moves as e' = T (A e + noise), with T = [I −L]. The reply is optimal, so
// it can be held fixed. Its cost-to-go is sᵀP s + eᵀΛ e, with Λ = KᵀM K + γ (T A)ᵀ Λ' (T A). Then,
// with Ω the covariance of (s, v) and Π = blockdiag(P', 0),
//
//   ½ ∂J/∂[A B] = γ Π [A B] Ω + γ TᵀΛ'T A Σ [I 0],   ∂J/∂W = γ Π + γ TᵀΛ'T,   ∂J/∂Q = Ω.
#include "methods/guarantees/worst_case.h"

#include <cmath>
#include <utility>

#include "lqgame/interrupt.h"
#include "methods/guarantees/matrices.h"

namespace lqgame::guarantees {
namespace {

using Plant = WorstCaseAnalysis::Plant;

/// Each output is a selection of (x', y, x). An opponent who sees the state reads x' itself.
Plant MakePlant(const Game& game, int player, int t) {
  const Model& model = game.model(t);
  const Player &own = game.player(player), &other = game.player(1 - player);
  const Index n = game.num_states(), m = game.num_inputs(), p = game.num_readings();
  const auto shifted = [n](Range range) { return Range{n + range.start, range.size}; };
  const Range x{0, n};
  const Matrix outputs = Selection({x, own.sees_state ? Range{n + p, n} : shifted(own.readings),
                                    other.sees_state ? x : shifted(other.readings)},
                                   2 * n + p);
  const Matrix inputs = Selection({x, shifted(own.inputs), shifted(other.inputs)}, n + m);
  const Matrix map = Above(Join(model.A, model.B, model.C, model.D), Matrix::Identity(n, n));
  const Matrix noise = Join(model.W, model.S, model.S.transpose(), model.V);
  const Cost& cost = model.costs[0];
  return {Product(Product(outputs, map), inputs.transpose()),
          Congruence(outputs, Padded(noise, 2 * n + p, 2 * n + p)),
          other.sign * Congruence(inputs, Join(cost.Q, cost.N, cost.N.transpose(), cost.R))};
}

/// Where each signal sits.
struct Layout {
  Layout(Index n, const Compensator& c, const Plant& plant)
      : x{0, n},
        memory{n, c.memory()},
        s{0, n + memory.size},
        u{n, c.D.rows()},
        v{s.size, plant.map.cols() - n - u.size},
        y{n, c.D.cols()},
        reading{s.size, plant.map.rows() - n - y.size} {}

  Range x, memory, s;  // In (s, v) and in z.
  Range u;             // In the plant's inputs.
  Range v;             // In (s, v).
  Range y;             // In the plant's outputs.
  Range reading;       // In z.
};

/// One step as the opponent sees it, and its reply.
struct Stage {
  Matrix to_inputs;     // From (s, v) to the plant's inputs,
  Matrix to_outputs;    // and to its outputs.
  Matrix from_outputs;  // From those to z.
  Matrix AB, W;
  Matrix next_P, K, inverse_curvature, error_price;
  Matrix Sigma, Omega, T;
};

Stage CloseStage(const Plant& plant, const Compensator& c, const Layout& at) {
  Stage stage{.to_inputs = Matrix::Zero(plant.map.cols(), at.s.size + at.v.size),
              .from_outputs = Matrix::Zero(at.s.size + at.reading.size, plant.map.rows())};
  Block(stage.to_inputs, at.x, at.x).setIdentity();
  if (c.reads_state) Block(stage.to_inputs, at.u, at.x) = c.D;
  Block(stage.to_inputs, at.u, at.memory) = c.H;
  stage.to_inputs.bottomRightCorner(at.v.size, at.v.size).setIdentity();
  Block(stage.from_outputs, at.x, at.x).setIdentity();
  Block(stage.from_outputs, at.memory, at.y) = c.G;
  stage.from_outputs.bottomRightCorner(at.reading.size, at.reading.size).setIdentity();

  stage.to_outputs = Product(plant.map, stage.to_inputs);
  stage.AB = Product(stage.from_outputs, stage.to_outputs);
  Block(stage.AB, at.memory, at.memory) += c.F;
  stage.W = Congruence(stage.from_outputs, plant.noise);
  MultiplyAdd(c.L, c.L.transpose(), Block(stage.W, at.memory, at.memory));
  return stage;
}

/// Replaces P by that of the step before, and returns M. Empty if M is not positive definite.
Matrix SolveControl(const Plant& plant, const Layout& at, double discount, Stage* stage,
                    Matrix* P) {
  stage->next_P = discount * *P;
  Matrix Q = Congruence(stage->to_inputs.transpose(), plant.weight);
  AddCongruence(Rows(stage->AB, at.s).transpose(), stage->next_P, Q);
  Matrix M = Block(Q, at.v, at.v);
  stage->inverse_curvature.setIdentity(at.v.size, at.v.size);
  if (!IsDefinite(M) || !SolveInPlace(M, stage->inverse_curvature)) return {};
  stage->K = Product(stage->inverse_curvature, Block(Q, at.v, at.s), -1);
  stage->error_price = Congruence(stage->K.transpose(), M);
  *P = Block(Q, at.s, at.s) - stage->error_price;
  return M;
}

/// Replaces Σ by that of the next step.
void SolveFilter(const Layout& at, Stage* stage, Matrix* Sigma) {
  stage->Sigma = std::move(*Sigma);
  Matrix joint = stage->W;
  AddCongruence(Columns(stage->AB, at.s), stage->Sigma, joint);
  Matrix gain = Block(joint, at.reading, at.s);
  SolveSemidefiniteInPlace(Block(joint, at.reading, at.reading), gain);
  stage->T.setIdentity(at.s.size, joint.cols());
  Columns(stage->T, at.reading) = -gain.transpose();
  *Sigma = Congruence(stage->T, joint);
}

/// Sets Ω, and replaces the covariance of s by that of the next step.
void AdvanceCovariance(const Layout& at, double barrier, Stage* stage, Matrix* covariance) {
  const Matrix estimate = *covariance - stage->Sigma;
  Matrix& Omega = stage->Omega;
  Omega.resize(at.s.size + at.v.size, at.s.size + at.v.size);
  Block(Omega, at.s, at.s) = *covariance;
  Multiply(stage->K, estimate, Block(Omega, at.v, at.s));
  Multiply(estimate, stage->K.transpose(), Block(Omega, at.s, at.v));
  Block(Omega, at.v, at.v) = barrier * stage->inverse_curvature;
  MultiplyAdd(Block(Omega, at.v, at.s), stage->K.transpose(), Block(Omega, at.v, at.v));
  *covariance = Block(stage->W, at.s, at.s);
  AddCongruence(Rows(stage->AB, at.s), Omega, *covariance);
}

/// Half the gradient of the opponent's cost by Θ. Replaces Λ by that of the step before.
Matrix HalfGradient(const Plant& plant, const Compensator& c, const Layout& at, const Stage& stage,
                    double discount, Matrix* Lambda) {
  const auto A = Columns(stage.AB, at.s);
  Matrix by_W = Congruence(stage.T.transpose(), *Lambda);
  by_W *= discount;
  const Matrix on_error = Product(by_W, A);
  *Lambda = stage.error_price;
  AddSymmetricProduct(A.transpose(), on_error, *Lambda);
  Block(by_W, at.s, at.s) += stage.next_P;
  Matrix by_AB = Matrix::Zero(stage.AB.rows(), stage.AB.cols());
  Multiply(stage.next_P, Product(Rows(stage.AB, at.s), stage.Omega), Rows(by_AB, at.s));
  MultiplyAdd(on_error, stage.Sigma, Columns(by_AB, at.s));

  // The strategy's input is u = [D H] s, which enters through the plant and through the cost.
  Matrix by_input = Product(Product(stage.from_outputs, Columns(plant.map, at.u)).transpose(),
                            Columns(by_AB, at.s));
  MultiplyAdd(Product(Rows(plant.weight, at.u), stage.to_inputs), Columns(stage.Omega, at.s),
              by_input);

  const Index k = at.memory.size;
  const Range memory{0, k}, u{k, at.u.size}, y{k, at.y.size}, noise{k + y.size, c.L.cols()};
  Matrix gradient = Matrix::Zero(k + u.size, noise.start + noise.size);
  Block(gradient, memory, memory) = Block(by_AB, at.memory, at.memory);
  Multiply(Rows(by_AB, at.memory), Rows(stage.to_outputs, at.y).transpose(),
           Block(gradient, memory, y));
  MultiplyAdd(Product(Rows(by_W, at.memory), stage.from_outputs), Columns(plant.noise, at.y),
              Block(gradient, memory, y));
  Multiply(Block(by_W, at.memory, at.memory), c.L, Block(gradient, memory, noise));
  Block(gradient, u, memory) = Columns(by_input, at.memory);
  if (c.reads_state) Block(gradient, u, y) = Columns(by_input, at.x);
  return gradient;
}

Matrix SignalCovariance(const Plant& plant, const Compensator& c, const Layout& at,
                        const Stage& stage) {
  const Index k = at.memory.size;
  const Range y{k, at.y.size};
  Matrix to_signals = Matrix::Zero(k + y.size + c.L.cols(), stage.Omega.cols());
  Block(to_signals, {0, k}, at.memory).setIdentity();
  Rows(to_signals, y) = Rows(stage.to_outputs, at.y);
  Matrix signals = Congruence(to_signals, stage.Omega);
  Block(signals, y, y) += Block(plant.noise, at.y, at.y);
  signals.bottomRightCorner(c.L.cols(), c.L.cols()).setIdentity();
  return signals;
}

/// By elimination without pivots, which is stable for a positive definite M.
double LogDeterminant(Matrix M) {
  double sum = 0;
  for (Index i = 0, rest = M.rows() - 1; rest >= 0; ++i, --rest) {
    sum += std::log(M(i, i));
    MultiplyAdd(M.col(i).tail(rest), M.row(i).tail(rest), M.bottomRightCorner(rest, rest),
                -1 / M(i, i));
  }
  return sum;
}

}  // namespace

Steps ToSteps(const Game& game, int player, const Strategy& strategy) {
  Steps steps;
  for (int t = 0; t < game.horizon(); ++t) {
    Compensator& c = steps.emplace_back(FromStrategy(game, player, strategy, t));
    if (!strategy.Z.empty()) c.L = SquareRootFactor(strategy.Z[t]);
  }
  return steps;
}

Strategy ToStrategy(const Game& game, int player, const Steps& steps) {
  const auto gather = [&](const auto& term) {
    std::vector<Matrix> values;
    values.reserve(steps.size());
    for (const Compensator& c : steps) values.push_back(term(c));
    return Schedule<Matrix>::Steps(std::move(values));
  };
  Strategy strategy = ToStrategy(game, player, steps.front());
  if (strategy.reads_state) strategy.D = gather([](const Compensator& c) { return c.D; });
  if (strategy.memory() == 0) return strategy;
  strategy.F = gather([](const Compensator& c) { return c.F; });
  strategy.G = gather([](const Compensator& c) { return c.G; });
  strategy.H = gather([](const Compensator& c) { return c.H; });
  if (strategy.Z.empty()) return strategy;
  strategy.Z = gather([](const Compensator& c) { return Product(c.L, c.L.transpose()); });
  return strategy;
}

WorstCaseAnalysis::WorstCaseAnalysis(Game game, int player)
    : game_(std::move(game)), player_(player) {
  for (int t = 0; t < (game_.time_varying() ? game_.horizon() : 1); ++t) {
    plants_.push_back(MakePlant(game_, player_, t));
  }
}

WorstCase WorstCaseAnalysis::Find(const Steps& strategy, double barrier, bool differentiate) const {
  const std::size_t horizon = strategy.size();
  const auto plant = [&](std::size_t t) -> const Plant& { return plants_[t % plants_.size()]; };
  const Layout at(game_.num_states(), strategy.front(), plants_.front());
  const Player& opponent = game_.player(1 - player_);
  const double discount = game_.discount();

  WorstCase worst{.curvatures = std::vector<Matrix>(horizon)};
  std::vector<Stage> stages(horizon);
  Matrix P = opponent.sign * Padded(game_.final_costs()[0].Q, at.s.size, at.s.size);
  for (std::size_t t = horizon; t-- > 0;) {
    CheckInterrupt();
    stages[t] = CloseStage(plant(t), strategy[t], at);
    worst.curvatures[t] = SolveControl(plant(t), at, discount, &stages[t], &P);
    if (worst.curvatures[t].size() == 0) return {};
  }

  Matrix covariance = Padded(game_.X0(), at.s.size, at.s.size);
  Matrix Sigma = opponent.sees_state ? Matrix(0 * covariance) : covariance;
  double cost = P.cwiseProduct(covariance).sum(), entropy = 0;
  std::vector<double> weights = {1};
  for (std::size_t t = 0; t < horizon; ++t) {
    Stage& stage = stages[t];
    SolveFilter(at, &stage, &Sigma);
    if (differentiate) AdvanceCovariance(at, barrier, &stage, &covariance);
    cost += weights[t] * (stage.next_P.cwiseProduct(Block(stage.W, at.s, at.s)).sum() +
                          stage.error_price.cwiseProduct(stage.Sigma).sum());
    entropy -= weights[t] * LogDeterminant(worst.curvatures[t]);
    weights.push_back(discount * weights[t]);
  }
  if (!std::isfinite(cost) || !std::isfinite(entropy)) return {};
  worst.loss = -cost;
  worst.barrier_loss = worst.loss + barrier * entropy;
  if (!differentiate) return worst;

  worst.gradients.resize(horizon);
  worst.signals.resize(horizon);
  Matrix Lambda = Matrix::Zero(at.s.size, at.s.size);
  for (std::size_t t = horizon; t-- > 0;) {
    worst.gradients[t] = HalfGradient(plant(t), strategy[t], at, stages[t], discount, &Lambda);
    worst.gradients[t] *= -2 * weights[t];
    worst.signals[t] = SignalCovariance(plant(t), strategy[t], at, stages[t]);
    if (!worst.gradients[t].allFinite()) return {};
  }
  return worst;
}

}  // namespace lqgame::guarantees
