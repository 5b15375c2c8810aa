#include "model/spec_of_models.h"

#include <algorithm>

namespace lqgame {
namespace {

// A term of every step, which is stored once if it does not vary.
template <typename T, typename Part>
Schedule<T> Gather(const Schedule<Model>& models, Part part) {
  const T first = part(models[0]);
  const auto same = [&](const Model& model) { return T(part(model)) == first; };
  if (std::ranges::all_of(models.values(), same)) return first;
  std::vector<T> steps;
  for (const Model& model : models.values()) steps.emplace_back(part(model));
  return Schedule<T>::Steps(std::move(steps));
}

template <typename T>
Schedule<T> AbsentIfZero(Schedule<T> term) {
  return term.varies() || !term[0].isZero(0) ? term : Schedule<T>();
}

Schedule<Matrix> GatherBlock(const Schedule<Model>& models, Matrix Model::*term, Range rows,
                             Range cols) {
  return Gather<Matrix>(models, [&](const Model& model) { return Block(model.*term, rows, cols); });
}

template <typename T>
Schedule<T> GatherCost(const Schedule<Model>& models, std::size_t objective, T Cost::*term) {
  return Gather<T>(models, [&](const Model& model) { return model.costs[objective].*term; });
}

Schedule<Matrix> GatherNoise(const Schedule<Model>& models, std::size_t k,
                             Matrix MultiplicativeNoise::*term) {
  return AbsentIfZero(Gather<Matrix>(
      models, [&](const Model& model) { return model.multiplicative_noise[k].*term; }));
}

CostSpec CostOfModels(const Game& game, const Schedule<Model>& models, std::size_t objective) {
  CostSpec cost;
  if (game.finite()) {
    const Index n = models[0].A.rows();
    const CostSpec final = FinalTerms(game.spec(), *Objectives(game.spec())[objective]);
    cost.Q_final = PaddedTo(final.Q_final, n, n);
    cost.q_final = PaddedTo(final.q_final, n, 1);
    cost.x_ref_final = PaddedTo(final.x_ref_final, n, 1);
  }
  cost.Q = GatherCost(models, objective, &Cost::Q);
  cost.R = GatherCost(models, objective, &Cost::R);
  cost.N = AbsentIfZero(GatherCost(models, objective, &Cost::N));
  cost.q = AbsentIfZero(GatherCost(models, objective, &Cost::q));
  cost.r = AbsentIfZero(GatherCost(models, objective, &Cost::r));
  cost.constant = GatherCost(models, objective, &Cost::constant);
  if (!cost.constant.varies() && cost.constant[0] == 0) cost.constant = Schedule<double>();
  return cost;
}

template <typename T>
T GivenOrLast(const T& given, const Schedule<T>& term, int last, Index rows, Index cols = 1) {
  if (given.size() > 0) return given;
  return term.empty() ? T(T::Zero(rows, cols)) : term[last];
}

}  // namespace

std::vector<const CostSpec*> Objectives(const GameSpec& spec) {
  if (spec.cost) return {&*spec.cost};
  std::vector<const CostSpec*> objectives;
  for (const PlayerSpec& player : spec.players) {
    if (player.cost) objectives.push_back(&*player.cost);
  }
  return objectives;
}

CostSpec FinalTerms(const GameSpec& spec, const CostSpec& cost) {
  const Index n = spec.A[0].rows();
  const int last = spec.horizon.value_or(1) - 1;
  // A rate is no default for a sum that is paid once.
  const CostSpec nothing;
  const CostSpec& steps = spec.time == TimeDomain::kContinuous ? nothing : cost;
  return {.Q_final = GivenOrLast(cost.Q_final, steps.Q, last, n, n),
          .q_final = GivenOrLast(cost.q_final, steps.q, last, n),
          .x_ref_final = GivenOrLast(cost.x_ref_final, cost.x_ref, last, n)};
}

GameSpec SpecOfModels(const Game& game, const Schedule<Model>& models,
                      const std::vector<Range>& readings) {
  const Range x{0, models[0].A.rows()}, u{0, game.num_inputs()}, y{0, models[0].C.rows()};
  GameSpec spec{.name = game.name(),
                .horizon = game.spec().horizon,
                .discount = game.discount(),
                .A = GatherBlock(models, &Model::A, x, x),
                .W = GatherBlock(models, &Model::W, x, x),
                .c = AbsentIfZero(Gather<Vector>(models, [](const Model& m) { return m.c; })),
                .x0 = PaddedTo(game.x0(), x.size, 1),
                .X0 = PaddedTo(game.X0(), x.size, x.size),
                .time = TimeDomain::kDiscrete};
  if (models.varies()) spec.horizon = static_cast<int>(models.values().size());
  const bool shared = std::ranges::any_of(readings, [&](Range own) {
    return !AbsentIfZero(GatherBlock(models, &Model::V, own, {0, own.start})).empty();
  });
  if (shared) spec.V = GatherBlock(models, &Model::V, y, y);
  if (game.zero_sum()) spec.cost = CostOfModels(game, models, 0);

  for (std::size_t i = 0; i < readings.size(); ++i) {
    PlayerSpec& player = spec.players.emplace_back(PlayerSpec{.name = game.players()[i].name});
    player.B = GatherBlock(models, &Model::B, x, game.players()[i].inputs);
    if (!game.zero_sum()) player.cost = CostOfModels(game, models, i);
    if (readings[i].size == 0) continue;
    player.C = GatherBlock(models, &Model::C, readings[i], x);
    player.D = AbsentIfZero(GatherBlock(models, &Model::D, readings[i], u));
    player.S = AbsentIfZero(GatherBlock(models, &Model::S, x, readings[i]));
    if (!shared) player.V = GatherBlock(models, &Model::V, readings[i], readings[i]);
  }
  for (std::size_t k = 0; k < models[0].multiplicative_noise.size(); ++k) {
    spec.multiplicative_noise.push_back({.variance = 1,
                                         .A = GatherNoise(models, k, &MultiplicativeNoise::A),
                                         .B = GatherNoise(models, k, &MultiplicativeNoise::B),
                                         .C = GatherNoise(models, k, &MultiplicativeNoise::C)});
  }
  return spec;
}

Matrix PaddedTo(const Matrix& M, Index rows, Index cols) {
  Matrix padded = Matrix::Zero(rows, cols);
  padded.topLeftCorner(M.rows(), M.cols()) = M;
  return padded;
}

}  // namespace lqgame
