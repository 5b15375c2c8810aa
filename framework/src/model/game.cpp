#include "lqgame/game.h"

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"
#include "model/checks.h"
#include "model/sampling.h"
#include "model/spec_of_models.h"

namespace lqgame {

struct Game::Data {
  GameSpec spec;
  std::vector<Player> players;
  Schedule<Model> models;
  std::vector<Cost> final_costs;
  Vector x0;
  Matrix X0;
  double discount = 1;
  Index num_errors = 0;
  bool affine = false;
  bool correlated = false;
};

namespace {

template <typename T>
T OrZero(const Schedule<T>& term, int t, Index rows, Index cols = 1) {
  return term.empty() ? T(T::Zero(rows, cols)) : term[t];
}

template <typename T>
T Or(const T& given, T fallback) {
  return given.size() > 0 ? given : std::move(fallback);
}

Matrix Symmetric(Matrix M) {
  Symmetrize(M);
  return M;
}

// Validation lets variances that are negative by round-off pass.
Matrix Covariance(Matrix M) {
  M.diagonal() = M.diagonal().cwiseMax(0);
  return Symmetric(std::move(M));
}

template <typename... Terms>
bool AnyVaries(const Terms&... terms) {
  return (terms.varies() || ...);
}

bool Varies(const std::optional<CostSpec>& cost) {
  return cost && AnyVaries(cost->Q, cost->N, cost->R, cost->q, cost->r, cost->x_ref, cost->u_ref,
                           cost->constant);
}

bool Varies(const GameSpec& spec) {
  const auto player_varies = [](const PlayerSpec& player) {
    return AnyVaries(player.B, player.C, player.V, player.D, player.S) || Varies(player.cost);
  };
  const auto noise_varies = [](const MultiplicativeNoiseSpec& noise) {
    return AnyVaries(noise.A, noise.B, noise.C);
  };
  return AnyVaries(spec.A, spec.W, spec.V, spec.c) || Varies(spec.cost) ||
         std::ranges::any_of(spec.players, player_varies) ||
         std::ranges::any_of(spec.multiplicative_noise, noise_varies);
}

Index End(Range range) { return range.start + range.size; }

std::vector<Player> Seat(const GameSpec& spec) {
  std::vector<Player> players;
  Player last;
  for (const PlayerSpec& given : spec.players) {
    const bool sees_state = given.C.empty();
    const int number = static_cast<int>(players.size());
    last = {.name = given.name,
            .sees_state = sees_state,
            .inputs = {End(last.inputs), given.B[0].cols()},
            .readings = {End(last.readings), sees_state ? 0 : given.C[0].rows()},
            .error = {End(last.error), sees_state ? 0 : spec.A[0].rows()},
            .objective = spec.cost ? 0 : number,
            .sign = spec.cost && number == 1 ? -1.0 : 1.0,
            .delay = given.delay};
    players.push_back(last);
  }
  return players;
}

// Moves the quadratic part of a cost from the origin to (x, u).
Cost CentredOn(Cost cost, const Vector& x, const Vector& u) {
  const Vector state_slope = Product(cost.Q, x) + Product(cost.N, u);
  const Vector input_slope = Product(cost.N.transpose(), x) + Product(cost.R, u);
  cost.q -= state_slope;
  cost.r -= input_slope;
  cost.constant += x.dot(state_slope) + u.dot(input_slope);
  return cost;
}

Cost StepCost(const CostSpec& cost, int t, Index n, Index m) {
  return CentredOn({.Q = Symmetric(OrZero(cost.Q, t, n, n)),
                    .N = OrZero(cost.N, t, n, m),
                    .R = Symmetric(OrZero(cost.R, t, m, m)),
                    .q = OrZero(cost.q, t, n),
                    .r = OrZero(cost.r, t, m),
                    .constant = cost.constant.empty() ? 0 : cost.constant[t]},
                   OrZero(cost.x_ref, t, n), OrZero(cost.u_ref, t, m));
}

Cost FinalCost(const CostSpec& final) {
  const Index n = final.Q_final.rows();
  return CentredOn({.Q = Symmetric(final.Q_final), .N = Matrix(n, 0), .q = final.q_final},
                   final.x_ref_final, Vector());
}

Model StepModel(const GameSpec& spec, const std::vector<Player>& players, int t) {
  const Index n = spec.A[0].rows();
  const Index m = End(players.back().inputs);
  const Index p = End(players.back().readings);
  Model model{.A = spec.A[t],
              .B = Matrix(n, m),
              .C = Matrix(p, n),
              .D = Matrix(p, m),
              .c = OrZero(spec.c, t, n),
              .d = Vector::Zero(p),
              .W = Covariance(OrZero(spec.W, t, n, n)),
              .V = spec.V.empty() ? Matrix::Zero(p, p) : Covariance(spec.V[t]),
              .S = Matrix::Zero(n, p)};
  for (std::size_t i = 0; i < players.size(); ++i) {
    const PlayerSpec& given = spec.players[i];
    const Range readings = players[i].readings;
    Columns(model.B, players[i].inputs) = given.B[t];
    if (players[i].sees_state) continue;
    Rows(model.C, readings) = given.C[t];
    Rows(model.D, readings) = OrZero(given.D, t, readings.size, m);
    if (spec.V.empty()) Block(model.V, readings, readings) = Covariance(given.V[t]);
    if (!given.S.empty()) Columns(model.S, readings) = given.S[t];
  }
  for (const CostSpec* cost : Objectives(spec)) model.costs.push_back(StepCost(*cost, t, n, m));
  for (const MultiplicativeNoiseSpec& noise : spec.multiplicative_noise) {
    if (noise.variance == 0) continue;
    const double deviation = std::sqrt(noise.variance);
    model.multiplicative_noise.push_back({.A = deviation * OrZero(noise.A, t, n, n),
                                          .B = deviation * OrZero(noise.B, t, n, m),
                                          .C = deviation * OrZero(noise.C, t, p, n),
                                          .c = Vector::Zero(n)});
  }
  if (spec.time == TimeDomain::kContinuous) return Sample(spec, model);
  return model;
}

Schedule<Model> Models(const GameSpec& spec, const std::vector<Player>& players) {
  if (!Varies(spec)) return StepModel(spec, players, 0);
  std::vector<Model> models(static_cast<std::size_t>(spec.horizon.value_or(0)));
  int t = 0;
  for (Model& model : models) {
    CheckInterrupt();
    model = StepModel(spec, players, t++);
  }
  return Schedule<Model>::Steps(std::move(models));
}

bool HasLinearTerms(const Cost& cost) { return !cost.q.isZero(0) || !cost.r.isZero(0); }

bool IsAffine(const Model& model) {
  return !model.c.isZero(0) || std::ranges::any_of(model.costs, HasLinearTerms);
}

bool IsCorrelated(const Model& model, const std::vector<Player>& players) {
  const auto shares_noise = [&](const Player& player) {
    return !Block(model.V, player.readings, {0, player.readings.start}).isZero(0);
  };
  return !model.S.isZero(0) || std::ranges::any_of(players, shares_noise);
}

}  // namespace

Game::Game(GameSpec spec) {
  CheckSpec(spec);
  const Index n = spec.A[0].rows();
  auto data = std::make_shared<Data>();
  data->players = Seat(spec);
  data->models = Models(spec, data->players);
  for (const CostSpec* cost : Objectives(spec)) {
    data->final_costs.push_back(FinalCost(FinalTerms(spec, *cost)));
  }
  data->x0 = Or<Vector>(spec.x0, Vector::Zero(n));
  data->X0 = Covariance(Or<Matrix>(spec.X0, Matrix::Zero(n, n)));
  data->discount = spec.discount * std::exp(-spec.discount_rate * spec.sample_time.value_or(0));
  data->num_errors = End(data->players.back().error);
  data->affine = std::ranges::any_of(data->models.values(), IsAffine) ||
                 (spec.horizon && std::ranges::any_of(data->final_costs, HasLinearTerms));
  data->correlated = std::ranges::any_of(data->models.values(), [&](const Model& model) {
    return IsCorrelated(model, data->players);
  });
  data->spec = std::move(spec);
  data_ = std::move(data);
}

const GameSpec& Game::spec() const { return data_->spec; }
const std::vector<Player>& Game::players() const { return data_->players; }
Index Game::num_errors() const { return data_->num_errors; }
const Model& Game::model(int t) const { return data_->models[t]; }
const std::vector<Cost>& Game::final_costs() const { return data_->final_costs; }
const Vector& Game::x0() const { return data_->x0; }
const Matrix& Game::X0() const { return data_->X0; }
double Game::discount() const { return data_->discount; }
bool Game::time_varying() const { return data_->models.varies(); }
bool Game::affine() const { return data_->affine; }
bool Game::has_correlated_noise() const { return data_->correlated; }

bool Game::has_delays() const {
  return std::ranges::any_of(players(), [](const Player& player) { return player.delay != 1; });
}

std::vector<std::string> Game::Warnings() const {
  std::vector<std::string> warnings = spec().warnings;
  if (std::string warning = TimeWarning(spec()); !warning.empty()) {
    warnings.push_back(std::move(warning));
  }
  return warnings;
}

Game Game::Discretized() const {
  if (!continuous()) return *this;
  std::vector<Range> readings;
  for (const Player& player : players()) readings.push_back(player.readings);
  GameSpec sampled = SpecOfModels(*this, data_->models, readings);
  for (std::size_t i = 0; i < readings.size(); ++i) sampled.players[i].delay = players()[i].delay;
  return Game(std::move(sampled));
}

Game Game::WithStateSeenBy(const std::vector<int>& players) const {
  if (std::ranges::all_of(players, [&](int i) { return player(i).sees_state; })) return *this;
  GameSpec changed = spec();
  std::vector<Index> kept;
  for (int i = 0; i < num_players(); ++i) {
    if (std::ranges::find(players, i) == players.end()) {
      for (Index k = player(i).readings.start; k < End(player(i).readings); ++k) kept.push_back(k);
      continue;
    }
    PlayerSpec& given = changed.players[static_cast<std::size_t>(i)];
    given.C = given.V = given.D = given.S = Schedule<Matrix>();
    given.delay = 1;
  }
  for (MultiplicativeNoiseSpec& noise : changed.multiplicative_noise) {
    for (Matrix& C : noise.C.values()) C = Matrix(C(kept, Eigen::seqN(0, C.cols())));
  }
  if (kept.empty()) changed.V = Schedule<Matrix>();
  for (Matrix& V : changed.V.values()) V = Matrix(V(kept, kept));
  return Game(std::move(changed));
}

}  // namespace lqgame
