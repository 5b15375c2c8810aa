#include "analysis/loop.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"
#include "numerics/scratch.h"

namespace lqgame {
namespace {

template <typename T, typename Destination>
void Place(const Schedule<T>& term, int t, Destination destination) {
  if (!term.empty()) numerics::Copy(term[t], destination);
}

// Sets `padded` to M in the top left corner of a larger matrix of zeros.
template <typename T, typename Source>
void Pad(const Source& M, Index rows, Index cols, T* padded) {
  padded->setZero(rows, cols);
  numerics::Copy(M, padded->topLeftCorner(M.rows(), M.cols()));
}

bool Varies(const Strategy& s) {
  return s.F.varies() || s.G.varies() || s.H.varies() || s.D.varies() || s.Z.varies() ||
         s.f.varies() || s.h.varies();
}

}  // namespace

Loop::Loop(const Game& game, const Profile& profile, std::optional<int> open_player)
    : game_(&game), start_{game.x0(), game.X0()}, varies_(game.time_varying()) {
  if (open_player && (*open_player < 0 || *open_player >= game.num_players())) {
    throw InputError(fmt::format("there is no player {}: this game's are numbered 0 to {}",
                                 *open_player, game.num_players() - 1));
  }
  for (int i = 0; i < game.num_players(); ++i) {
    // A plugged strategy holds its readings back itself, but cannot have one early.
    if (const int delay = game.player(i).delay; i == open_player ? delay != 1 : delay == 0) {
      throw InputError(fmt::format("this analysis does not take the delay of {} that '{}' has",
                                   delay, game.player(i).name));
    }
    if (i != open_player) {
      Plug(game.player(i), profile[static_cast<std::size_t>(i)]);
      continue;
    }
    open_player_ = &game.player(i);
    open_inputs_ = open_player_->inputs;
    open_readings_ = open_player_->readings;
  }
}

Loop Loop::ClosedBy(const Strategy& strategy) const {
  Loop closed = *this;
  closed.Plug(*open_player_, strategy);
  closed.open_player_ = nullptr;
  closed.open_inputs_ = closed.open_readings_ = {};
  closed.step_.reset();
  return closed;
}

void Loop::Plug(const Player& player, const Strategy& strategy) {
  const Range memory{size(), strategy.memory()};
  const Index grown = size() + memory.size;
  seats_.push_back({&player, &strategy, memory});
  varies_ = varies_ || Varies(strategy);
  start_.mean.conservativeResize(grown);
  Rows(start_.mean, memory) = strategy.initial;
  Pad(game_->X0(), grown, grown, &start_.covariance);
}

Matrix Loop::FromEstimate() const {
  Matrix lift = Matrix::Identity(size(), game_->num_states());
  for (const auto& [player, strategy, memory] : seats_) {
    if (strategy->from_estimate.size() > 0) Rows(lift, memory) = strategy->from_estimate;
  }
  return lift;
}

void Loop::KeepCostOf(const Player& player) {
  cost_owner_ = &player;
  step_.reset();
}

std::size_t Loop::num_costs() const {
  return cost_owner_ != nullptr ? 1 : static_cast<std::size_t>(game_->num_objectives());
}

template <typename Close>
void Loop::CloseCosts(const std::vector<Cost>& open, Close close, std::vector<Cost>* closed) const {
  closed->resize(num_costs());
  if (cost_owner_ == nullptr) {
    for (std::size_t i = 0; i < open.size(); ++i) close(open[i], &(*closed)[i]);
    return;
  }
  Cost& own = closed->front();
  close(open[static_cast<std::size_t>(cost_owner_->objective)], &own);
  if (cost_owner_->sign > 0) return;
  for (Matrix* weight : {&own.Q, &own.N, &own.R}) *weight = -*weight;
  for (Vector* slope : {&own.q, &own.r}) *slope = -*slope;
  own.constant = -own.constant;
}

bool Loop::AreAlike(int first, int second) const {
  if (first == second || !varies_) return true;
  if (game_->time_varying()) return false;
  const auto alike = [&](const auto& term) {
    return !term.varies() || &term[first] == &term[second] || term[first] == term[second];
  };
  return std::ranges::all_of(seats_, [&](const Seat& seat) {
    const Strategy& s = *seat.strategy;
    return alike(s.F) && alike(s.G) && alike(s.H) && alike(s.D) && alike(s.Z) && alike(s.f) &&
           alike(s.h);
  });
}

const Model& Loop::At(int t) {
  if (step_ && AreAlike(*step_, t)) return model_;
  const Model& open = game_->model(t);
  Pad(open.A, size(), size(), &model_.A);
  Pad(open.W, size(), size(), &model_.W);
  Pad(open.c, size(), 1, &model_.c);
  StackStrategies(t);
  CloseDynamics(open);
  const auto close = [this](const Cost& cost, Cost* closed) { CloseCost(cost, closed); };
  CloseCosts(open.costs, close, &model_.costs);
  model_.multiplicative_noise.resize(open.multiplicative_noise.size());
  for (std::size_t k = 0; k < open.multiplicative_noise.size(); ++k) {
    CloseNoise(open.multiplicative_noise[k], &model_.multiplicative_noise[k]);
  }
  step_ = t;
  return model_;
}

// Writes the strategies' own dynamics into the model, and gathers how they set the inputs and take
// in the readings.
void Loop::StackStrategies(int t) {
  const Range x{0, game_->num_states()};
  input_gain_.setZero(game_->num_inputs(), size());
  input_offset_.setZero(game_->num_inputs());
  reading_gain_.setZero(size(), game_->num_readings());
  for (const auto& [player, strategy, memory] : seats_) {
    Place(strategy->F, t, Block(model_.A, memory, memory));
    Place(strategy->G, t,
          player->sees_state ? Block(model_.A, memory, x)
                             : Block(reading_gain_, memory, player->readings));
    Place(strategy->Z, t, Block(model_.W, memory, memory));
    Place(strategy->f, t, Rows(model_.c, memory));
    Place(strategy->H, t, Block(input_gain_, player->inputs, memory));
    Place(strategy->D, t, Block(input_gain_, player->inputs, x));
    Place(strategy->h, t, Rows(input_offset_, player->inputs));
  }
}

void Loop::CloseDynamics(const Model& open) {
  Pad(open.B, size(), open.B.cols(), &all_inputs_);
  if (!open.D.isZero(0)) MultiplyAdd(reading_gain_, open.D, all_inputs_);
  MultiplyAdd(reading_gain_, open.C, model_.A.leftCols(open.C.cols()));
  MultiplyAdd(all_inputs_, input_gain_, model_.A);
  MultiplyAdd(all_inputs_, input_offset_, model_.c);
  AddCongruence(reading_gain_, open.V, model_.W);
  const Index n = open.A.rows();
  if (game_->has_correlated_noise()) {
    // The noise of the next state is (w, 0) + reading_gain · v.
    MultiplyAdd(open.S, reading_gain_.transpose(), model_.W.topRows(n), 2);
    Symmetrize(model_.W);
  }
  model_.B = Columns(all_inputs_, open_inputs_);
  if (open_player_ == nullptr && step_) return;  // The rest is empty, and has its sizes.

  Pad(Rows(open.C, open_readings_), open_readings_.size, size(), &model_.C);
  MultiplyAdd(Rows(open.D, open_readings_), input_gain_, model_.C);
  model_.d.resize(open_readings_.size);
  Multiply(Rows(open.D, open_readings_), input_offset_, model_.d);
  model_.D = Block(open.D, open_readings_, open_inputs_);
  model_.V = Block(open.V, open_readings_, open_readings_);
  Pad(Columns(open.S, open_readings_), size(), open_readings_.size, &model_.S);
  if (game_->has_correlated_noise()) {
    MultiplyAdd(reading_gain_, Columns(open.V, open_readings_), model_.S);
  }
}

void Loop::CloseCost(const Cost& open, Cost* closed) {
  const Index n = open.Q.rows();
  // With U the input gain, (N + UᵀR) is the weight between the state and any further input.
  Pad(open.N, size(), open.N.cols(), &weighted_gain_);
  MultiplyAdd(input_gain_.transpose(), open.R, weighted_gain_);
  Pad(open.Q, size(), size(), &closed->Q);
  MultiplyAdd(weighted_gain_, input_gain_, closed->Q);
  if (!open.N.isZero(0)) {
    MultiplyAdd(input_gain_.transpose(), open.N.transpose(), closed->Q.leftCols(n));
  }
  Symmetrize(closed->Q);
  closed->N = Columns(weighted_gain_, open_inputs_);
  closed->R = Block(open.R, open_inputs_, open_inputs_);

  input_slope_ = open.r;
  Pad(open.q, size(), 1, &closed->q);
  if (!input_offset_.isZero(0)) {
    MultiplyAdd(open.R, input_offset_, input_slope_);
    MultiplyAdd(open.N, input_offset_, closed->q.head(n));
  }
  if (!input_slope_.isZero(0)) MultiplyAdd(input_gain_.transpose(), input_slope_, closed->q);
  closed->r = Rows(input_slope_, open_inputs_);
  closed->constant = open.constant + input_offset_.dot(input_slope_ + open.r);
}

void Loop::CloseNoise(const MultiplicativeNoise& open, MultiplicativeNoise* closed) const {
  const Index n = open.A.rows();
  Pad(open.A, size(), size(), &closed->A);
  MultiplyAdd(open.B, input_gain_, closed->A.topRows(n));
  MultiplyAdd(reading_gain_, open.C, closed->A.leftCols(n));
  Pad(Columns(open.B, open_inputs_), size(), open_inputs_.size, &closed->B);
  Pad(Rows(open.C, open_readings_), open_readings_.size, size(), &closed->C);
  closed->c.setZero(size());
  Multiply(open.B, input_offset_, closed->c.head(n));
}

std::vector<Cost> Loop::FinalCosts() const {
  const auto close = [this](const Cost& open, Cost* closed) {
    *closed = {.N = Matrix(size(), 0), .constant = open.constant};
    Pad(open.Q, size(), size(), &closed->Q);
    Pad(open.q, size(), 1, &closed->q);
  };
  std::vector<Cost> costs;
  CloseCosts(game_->final_costs(), close, &costs);
  return costs;
}

}  // namespace lqgame
