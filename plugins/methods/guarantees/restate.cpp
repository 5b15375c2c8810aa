#include "methods/guarantees/restate.h"

#include <utility>

#include "lqgame/linear_algebra.h"

namespace lqgame::guarantees {
namespace {

template <typename T, typename Term>
Schedule<T> OverModels(const std::vector<Model>& models, const Term& term) {
  if (models.size() == 1) return T(term(models.front()));
  std::vector<T> values;
  values.reserve(models.size());
  for (const Model& model : models) values.emplace_back(term(model));
  return Schedule<T>::Steps(std::move(values));
}

}  // namespace

std::vector<Model> Models(const Game& game) {
  std::vector<Model> models = {game.model()};
  for (int t = 1; t < game.horizon() && game.time_varying(); ++t) models.push_back(game.model(t));
  return models;
}

GameSpec SpecFromModels(const std::vector<Player>& players, const std::vector<Model>& models) {
  const auto matrices = [&](const auto& term) { return OverModels<Matrix>(models, term); };
  const auto vectors = [&](const auto& term) { return OverModels<Vector>(models, term); };
  GameSpec spec{.A = matrices([](const Model& m) { return m.A; }),
                .W = matrices([](const Model& m) { return m.W; }),
                .c = vectors([](const Model& m) { return m.c; }),
                .cost = CostSpec{.Q = matrices([](const Model& m) { return m.costs[0].Q; }),
                                 .N = matrices([](const Model& m) { return m.costs[0].N; }),
                                 .R = matrices([](const Model& m) { return m.costs[0].R; }),
                                 .q = vectors([](const Model& m) { return m.costs[0].q; }),
                                 .r = vectors([](const Model& m) { return m.costs[0].r; }),
                                 .constant = OverModels<double>(
                                     models, [](const Model& m) { return m.costs[0].constant; })},
                .time = TimeDomain::kDiscrete};
  if (models.front().V.size() > 0) spec.V = matrices([](const Model& m) { return m.V; });
  for (const Player& player : players) {
    PlayerSpec& own = spec.players.emplace_back(
        PlayerSpec{.name = player.name,
                   .B = matrices([&](const Model& m) { return Columns(m.B, player.inputs); })});
    if (player.sees_state) continue;
    own.C = matrices([&](const Model& m) { return Rows(m.C, player.readings); });
    own.D = matrices([&](const Model& m) { return Rows(m.D, player.readings); });
    own.S = matrices([&](const Model& m) { return Columns(m.S, player.readings); });
  }
  return spec;
}

Model ScaledWithoutMeans(const Model& model, const Matrix& input_scale) {
  Model scaled = model;
  scaled.B = Product(model.B, input_scale);
  scaled.D = Product(model.D, input_scale);
  scaled.c.setZero();
  Cost& cost = scaled.costs[0];
  cost.N = Product(cost.N, input_scale);
  cost.R = Congruence(input_scale.transpose(), cost.R);
  cost.q.setZero();
  cost.r.setZero();
  cost.constant = 0;
  return scaled;
}

Game WithNoisyOpponent(const Game& game, int player, double variance) {
  const Range inputs = game.player(1 - player).inputs;
  GameSpec spec = game.spec();
  spec.W = OverModels<Matrix>(Models(game), [&](const Model& model) {
    Matrix W = model.W;
    MultiplyAdd(Columns(model.B, inputs), Columns(model.B, inputs).transpose(), W, variance);
    return W;
  });
  return Game(std::move(spec));
}

Game WithPenaltiesScaled(const Game& game, const std::vector<int>& players, double factor) {
  GameSpec spec = game.spec();
  for (const int player : players) {
    std::optional<CostSpec>& cost = game.zero_sum() ? spec.cost : spec.players[player].cost;
    if (!cost) continue;
    const Range inputs = game.player(player).inputs;
    for (Matrix& R : cost->R.values()) Block(R, inputs, inputs) *= factor;
  }
  return Game(std::move(spec));
}

}  // namespace lqgame::guarantees
