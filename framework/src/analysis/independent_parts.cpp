#include "lqgame/independent_parts.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lqgame {
namespace {

using Indices = std::vector<Index>;

// A part with fewer states costs more in overhead than it saves in arithmetic.
constexpr Index kLeastPartStates = 8;

// Where each kind of variable lies in one list of them all.
struct Variables {
  Variables(const Game& game, const Profile& profile)
      : states(Append(game.num_states())),
        inputs(Append(game.num_inputs())),
        readings(Append(game.num_readings())) {
    for (const Strategy& strategy : profile) memories.push_back(Append(strategy.memory()));
  }

  Range Append(Index size) { return {std::exchange(count, count + size), size}; }
  Range InputsOf(const Player& player) const {
    return {inputs.start + player.inputs.start, player.inputs.size};
  }
  Range ReadingsOf(const Player& player) const {
    return {readings.start + player.readings.start, player.readings.size};
  }
  Range ObservedBy(const Player& player) const {
    return player.sees_state ? states : ReadingsOf(player);
  }

  Index count = 0;
  Range states, inputs, readings;
  std::vector<Range> memories;
};

// The connected components of a graph on the variables, by union and find.
class Components {
 public:
  explicit Components(const Variables& variables)
      : parents_(static_cast<std::size_t>(variables.count)),
        states_(variables.states.size),
        with_states_(states_) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  // A component is named by its first variable, which is a state if it has any.
  Index Find(Index i) {
    while (Parent(i) != i) i = Parent(i) = Parent(Parent(i));
    return i;
  }

  // Joins the variables of each entry that is not zero. A dense game is whole after one column.
  void Join(const Matrix& M, Range rows, Range cols) {
    for (Index j = 0; j < M.cols() && !whole(); ++j) {
      for (Index i = 0; i < M.rows(); ++i) {
        if (M(i, j) != 0) Join(rows.start + i, cols.start + j);
      }
    }
  }

  void Join(const Schedule<Matrix>& term, Range rows, Range cols) {
    if (!term.empty()) Join(term[0], rows, cols);
  }

  bool whole() const { return with_states_ == 1; }

 private:
  Index& Parent(Index i) { return parents_[static_cast<std::size_t>(i)]; }

  void Join(Index a, Index b) {
    a = Find(a);
    b = Find(b);
    if (a == b) return;
    Parent(std::max(a, b)) = std::min(a, b);
    if (std::max(a, b) < states_) --with_states_;
  }

  Indices parents_;
  Index states_, with_states_;
};

Components Connect(const Game& game, const Profile& profile, const Variables& variables) {
  const Model& model = game.model();
  const Range x = variables.states, u = variables.inputs, y = variables.readings;
  Components components(variables);
  components.Join(model.A, x, x);
  components.Join(model.B, x, u);
  components.Join(model.C, y, x);
  components.Join(model.D, y, u);
  components.Join(model.W, x, x);
  components.Join(model.S, x, y);
  components.Join(model.V, y, y);
  // An average cost forgets the first state.
  if (game.discount() < 1) components.Join(game.X0(), x, x);
  for (const Cost& cost : model.costs) {
    components.Join(cost.Q, x, x);
    components.Join(cost.N, x, u);
    components.Join(cost.R, u, u);
  }
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Player& player = game.players()[i];
    const Range memory = variables.memories[i], observed = variables.ObservedBy(player);
    components.Join(profile[i].F, memory, memory);
    components.Join(profile[i].Z, memory, memory);
    components.Join(profile[i].G, memory, observed);
    components.Join(profile[i].H, variables.InputsOf(player), memory);
    components.Join(profile[i].D, variables.InputsOf(player), observed);
  }
  return components;
}

// The members of a sorted list that lie in the range, counted from its start.
Indices Within(const Indices& members, Range range) {
  Indices found(std::ranges::lower_bound(members, range.start),
                std::ranges::lower_bound(members, range.start + range.size));
  for (Index& i : found) i -= range.start;
  return found;
}

bool MakesGame(const Game& game, const Variables& variables, const Indices& members) {
  const auto takes_part = [&](const Player& player) {
    return !Within(members, variables.InputsOf(player)).empty() &&
           !Within(members, variables.ObservedBy(player)).empty();
  };
  return std::ssize(Within(members, variables.states)) >= kLeastPartStates &&
         std::ranges::all_of(game.players(), takes_part);
}

void MergeInto(Indices* members, const Indices& more) {
  const auto middle = members->insert(members->end(), more.begin(), more.end());
  std::inplace_merge(members->begin(), middle, members->end());
}

// Components that make no game by themselves are gathered until they do.
std::vector<Indices> Group(const Game& game, const Variables& variables, Components& components) {
  std::vector<Indices> by_name(static_cast<std::size_t>(variables.count)), groups;
  for (Index i = 0; i < variables.count; ++i) {
    by_name[static_cast<std::size_t>(components.Find(i))].push_back(i);
  }
  Indices gathered;
  for (Indices& members : by_name) {
    if (members.empty()) continue;
    if (MakesGame(game, variables, members)) {
      groups.push_back(std::move(members));
      continue;
    }
    MergeInto(&gathered, members);
    if (MakesGame(game, variables, gathered)) groups.push_back(std::exchange(gathered, {}));
  }
  if (!groups.empty()) MergeInto(&groups.back(), gathered);
  return groups;
}

Matrix Take(const Matrix& M, const Indices& rows, const Indices& cols) {
  Matrix taken(std::ssize(rows), std::ssize(cols));
  double* entry = taken.data();
  for (const Index j : cols) {
    for (const Index i : rows) *entry++ = M(i, j);
  }
  return taken;
}

Vector Take(const Vector& v, const Indices& rows) { return Take(Matrix(v), rows, {0}); }

Indices Shifted(Indices indices, Index by) {
  for (Index& i : indices) i += by;
  return indices;
}

GameSpec SpecOfPart(const Game& game, const Indices& x, const Indices& u, const Indices& y,
                    bool has_constant) {
  const Model& model = game.model();
  const auto cost_of = [&](int objective) {
    const Cost& cost = model.costs[static_cast<std::size_t>(objective)];
    return CostSpec{.Q = Take(cost.Q, x, x),
                    .N = Take(cost.N, x, u),
                    .R = Take(cost.R, u, u),
                    .q = Take(cost.q, x),
                    .r = Take(cost.r, u),
                    .constant = has_constant ? cost.constant : 0};
  };
  GameSpec spec{.name = game.name(),
                .discount = game.discount(),
                .A = Take(model.A, x, x),
                .W = Take(model.W, x, x),
                .c = Take(model.c, x),
                .x0 = Take(game.x0(), x),
                .X0 = Take(game.X0(), x, x),
                .time = TimeDomain::kDiscrete};
  if (!y.empty()) spec.V = Take(model.V, y, y);
  if (game.zero_sum()) spec.cost = cost_of(0);
  for (const Player& player : game.players()) {
    PlayerSpec& part = spec.players.emplace_back(
        PlayerSpec{.name = player.name,
                   .B = Take(model.B, x, Shifted(Within(u, player.inputs), player.inputs.start))});
    if (!game.zero_sum()) part.cost = cost_of(player.objective);
    if (player.sees_state) continue;
    const Indices readings = Shifted(Within(y, player.readings), player.readings.start);
    part.C = Take(model.C, readings, x);
    part.D = Take(model.D, readings, u);
    part.S = Take(model.S, x, readings);
  }
  return spec;
}

Strategy StrategyOfPart(const Strategy& whole, const Indices& states, const Indices& memory,
                        const Indices& inputs, const Indices& observed) {
  Strategy part{.player = whole.player, .reads_state = whole.reads_state};
  if (!whole.D.empty()) part.D = Take(whole.D[0], inputs, observed);
  if (!whole.h.empty()) part.h = Take(whole.h[0], inputs);
  if (memory.empty()) return part;
  if (!whole.F.empty()) part.F = Take(whole.F[0], memory, memory);
  if (!whole.Z.empty()) part.Z = Take(whole.Z[0], memory, memory);
  if (!whole.G.empty()) part.G = Take(whole.G[0], memory, observed);
  if (!whole.H.empty()) part.H = Take(whole.H[0], inputs, memory);
  if (!whole.f.empty()) part.f = Take(whole.f[0], memory);
  part.initial = Take(whole.initial, memory);
  if (whole.from_estimate.size() > 0)
    part.from_estimate = Take(whole.from_estimate, memory, states);
  if (whole.to_estimate.size() > 0) part.to_estimate = Take(whole.to_estimate, states, memory);
  return part;
}

}  // namespace

std::vector<IndependentPart> SplitIntoParts(const Game& game, const Profile& profile) {
  if (game.num_states() < 2 * kLeastPartStates || game.finite() || game.nonlinear() != nullptr ||
      game.has_delays() || game.has_multiplicative_noise()) {
    return {};
  }
  const Variables variables(game, profile);
  Components components = Connect(game, profile, variables);
  if (components.whole()) return {};
  const std::vector<Indices> groups = Group(game, variables, components);
  if (groups.size() < 2) return {};

  std::vector<IndependentPart> parts;
  for (const Indices& members : groups) {
    const Indices x = Within(members, variables.states), u = Within(members, variables.inputs),
                  y = Within(members, variables.readings);
    IndependentPart part{Game(SpecOfPart(game, x, u, y, parts.empty())), x, u, y};
    for (std::size_t i = 0; i < profile.size(); ++i) {
      const Player& player = game.players()[i];
      part.profile.push_back(StrategyOfPart(profile[i], x, Within(members, variables.memories[i]),
                                            Within(members, variables.InputsOf(player)),
                                            Within(members, variables.ObservedBy(player))));
    }
    parts.push_back(std::move(part));
  }
  return parts;
}

}  // namespace lqgame
