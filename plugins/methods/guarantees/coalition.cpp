#include "methods/guarantees/coalition.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "methods/guarantees/matrices.h"
#include "methods/guarantees/restate.h"

namespace lqgame::guarantees {
namespace {

bool MemberSeesState(const Game& game, int player) {
  return std::ranges::count_if(game.players(), &Player::sees_state) >
         (game.player(player).sees_state ? 1 : 0);
}

/// Whether the members' readings may tell of the player's noise or input what the state does not.
bool ReadingsTellMore(const Game& game, int player) {
  if (game.num_readings() == game.player(player).readings.size) return false;
  return game.has_correlated_noise() ||
         std::ranges::any_of(Models(game), [](const Model& model) { return !model.D.isZero(0); });
}

/// The selection that moves this range to the front.
Matrix ToFront(Range range, Index size) {
  const Index end = range.start + range.size;
  return Selection({range, {0, range.start}, {end, size - end}}, size);
}

/// `outputs` selects from (x', y) the new state, of size `states`, and then the new readings.
/// `inputs` reorders u.
Model Rearranged(const Model& model, int objective, const Matrix& outputs, Index states,
                 const Matrix& inputs) {
  const Range x{0, states}, y{states, outputs.rows() - states};
  const Matrix on_state = Padded(Product(outputs, Above(model.A, model.C)), outputs.rows(), states);
  const Matrix on_inputs = Product(Product(outputs, Above(model.B, model.D)), inputs.transpose());
  const Matrix noise = Congruence(outputs, Join(model.W, model.S, model.S.transpose(), model.V));
  const Cost& cost = model.costs[objective];
  return {.A = Rows(on_state, x),
          .B = Rows(on_inputs, x),
          .C = Rows(on_state, y),
          .D = Rows(on_inputs, y),
          .c = Padded(model.c, states, 1),
          .W = Block(noise, x, x),
          .V = Block(noise, y, y),
          .S = Block(noise, x, y),
          .costs = {{Padded(cost.Q, states, states),
                     Padded(Product(cost.N, inputs.transpose()), states, inputs.rows()),
                     Congruence(inputs, cost.R), Padded(cost.q, states, 1), Product(inputs, cost.r),
                     cost.constant}}};
}

// A coalition either sees the state or has a sensor. If its members do both, and their readings
// tell more than the state, the last of those become part of the state.
Game AgainstTheRest(const Game& game, int index) {
  const Player& player = game.player(index);
  const Index n = game.num_states(), m = game.num_inputs(), p = game.num_readings();
  const bool sees_state = MemberSeesState(game, index);
  const bool remembers = sees_state && !player.sees_state && ReadingsTellMore(game, index);
  const Range x{0, n}, own{n, player.readings.size}, rest{n + own.size, p - own.size};
  const Matrix outputs =
      Product(Selection({x, remembers ? rest : Range{}, own, sees_state ? Range{} : rest}, n + p),
              BlockDiagonal({Matrix::Identity(n, n), ToFront(player.readings, p)}));
  const Index states = remembers ? n + rest.size : n;

  std::vector<Model> models = Models(game);
  for (Model& model : models) {
    model = Rearranged(model, player.objective, outputs, states, ToFront(player.inputs, m));
  }
  const std::string others = game.num_players() == 2 ? game.player(1 - index).name
                                                     : fmt::format("all-but-{}", player.name);
  GameSpec spec = SpecFromModels(
      {{player.name, player.sees_state, {0, player.inputs.size}, {0, own.size}},
       {others, sees_state, {player.inputs.size, m - player.inputs.size}, {own.size, rest.size}}},
      models);
  spec.horizon = game.spec().horizon;
  spec.discount = game.discount();
  spec.x0 = Padded(game.x0(), states, 1);
  spec.X0 = Padded(game.X0(), states, states);
  if (game.finite() && spec.cost) {
    const Cost& last = game.final_costs()[player.objective];
    spec.cost->Q_final = Padded(last.Q, states, states);
    spec.cost->q_final = Padded(last.q, states, 1);
  }
  return Game(std::move(spec));
}

}  // namespace

CoalitionGame::CoalitionGame(const Game& original, int player)
    : states_(original.num_states()),
      game_(AgainstTheRest(original, player)),
      allows_private_noise_(!original.player(player).sees_state ||
                            !MemberSeesState(original, player) ||
                            !ReadingsTellMore(original, player)) {
  if (!original.finite()) return;
  offset_ = std::pow(original.discount(), original.horizon()) *
            original.final_costs()[original.player(player).objective].constant;
}

Strategy CoalitionGame::Restore(Strategy strategy) const {
  if (strategy.from_estimate.size() > 0) {
    strategy.from_estimate = Padded(strategy.from_estimate, strategy.memory(), states_);
  }
  if (strategy.to_estimate.size() > 0) {
    strategy.to_estimate = Padded(strategy.to_estimate, states_, strategy.memory());
  }
  return strategy;
}

}  // namespace lqgame::guarantees
