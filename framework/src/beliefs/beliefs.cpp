#include "lqgame/beliefs.h"

#include "lqgame/linear_algebra.h"
#include "numerics/scratch.h"

namespace lqgame {
namespace {

using numerics::Add;
using numerics::Assign;
using numerics::Copy;

// A player's error within the joint state.
Range JointError(const Game& game, const Player& player) {
  return {game.num_states() + player.error.start, player.error.size};
}

}  // namespace

// Player i expects uⱼ = Kⱼ zᵢ + kⱼ, which misses by Kⱼ (eᵢ − eⱼ).
void ErrorDynamics::Update(const StepContext& context, const Gains& gains) {
  const auto& [game, model, t] = context;
  const bool inputs_reach_sensors = !model.D.isZero(0);
  A.setZero(game.num_errors(), game.num_errors());
  C.setZero(game.num_readings(), game.num_errors());
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    Copy(model.A, Block(A, player.error, player.error));
    Copy(Rows(model.C, player.readings), Block(C, player.readings, player.error));
    for (const Player& other : game.players()) {
      if (&other == &player) continue;
      const auto add_miss = [&](Operand effect, Matrix& M, Range rows) {
        const auto K = Rows(gains.K, other.inputs);
        if (other.sees_state) return MultiplyAdd(effect, K, Block(M, rows, player.error));
        Multiply(effect, K, Block(M, rows, other.error), -1);
        Add(Block(M, rows, other.error), Block(M, rows, player.error), -1);
      };
      add_miss(Columns(model.B, other.inputs), A, player.error);
      if (inputs_reach_sensors)
        add_miss(Block(model.D, player.readings, other.inputs), C, player.readings);
    }
  }
}

void ErrorDynamics::CompleteFilter(const StepContext& context, const Gains& gains,
                                   const Player& player, Filter* filter) const {
  const auto& [game, model, t] = context;
  Assign(Block(A, player.error, player.error), &filter->A);
  Assign(Block(C, player.readings, player.error), &filter->C);
  filter->B = Columns(model.B, player.inputs);
  MultiplyAdd(filter->L, Block(model.D, player.readings, player.inputs), filter->B, -1);
  filter->c = model.c;
  if (!game.affine()) return;
  // The others' offsets move the state, and their part in the reading is no news.
  for (const Player& other : game.players()) {
    if (&other == &player) continue;
    MultiplyAdd(Columns(model.B, other.inputs), Rows(gains.k, other.inputs), filter->c);
    for (Index row = 0; row < player.readings.size; ++row) {
      const auto D = Block(model.D, player.readings, other.inputs);
      filter->c -= D.row(row).dot(Rows(gains.k, other.inputs)) * filter->L.col(row);
    }
  }
}

// e' = x' − z', where z' = F (x − e) + Bᵢ uᵢ + cᵢ + L y with F = Aᵢ − L Cᵢ.
void JointDynamics::Update(const StepContext& context, const std::vector<Filter>& filters) {
  const Game& game = context.game;
  const Model& model = context.model;
  const Index n = game.num_states();
  const Index size = n + game.num_errors();
  const Range x{0, n};
  A.setZero(size, size);
  B.resize(size, game.num_inputs());
  G.setZero(size, n + game.num_readings());
  c.resize(size);
  const auto move_like_state = [&](Range rows) {
    Copy(model.A, Block(A, rows, x));
    Copy(model.B, Rows(B, rows));
    Block(G, rows, x).diagonal().setOnes();
    Rows(c, rows) = model.c;
  };
  move_like_state(x);
  for (std::size_t i = 0; i < filters.size(); ++i) {
    const Player& player = game.players()[i];
    if (player.sees_state) continue;
    const Filter& filter = filters[i];
    const Range e = JointError(game, player);
    move_like_state(e);
    Copy(filter.A, Block(A, e, e));
    MultiplyAdd(filter.L, filter.C, Block(A, e, e), -1);
    Add(Block(A, e, e), Block(A, e, x), -1);
    MultiplyAdd(filter.L, Rows(model.C, player.readings), Block(A, e, x), -1);
    Add(filter.B, Block(B, e, player.inputs), -1);
    MultiplyAdd(filter.L, Rows(model.D, player.readings), Rows(B, e), -1);
    Add(filter.L, Block(G, e, {n + player.readings.start, player.readings.size}), -1);
    Rows(c, e) -= filter.c;
  }
}

void JointGain(const Game& game, const Matrix& K, Matrix* joint_gain) {
  joint_gain->setZero(K.rows(), K.cols() + game.num_errors());
  Copy(K, joint_gain->leftCols(K.cols()));
  for (const Player& player : game.players()) {
    if (player.sees_state) continue;
    Add(Rows(K, player.inputs), Block(*joint_gain, player.inputs, JointError(game, player)), -1);
  }
}

}  // namespace lqgame
