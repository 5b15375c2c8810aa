// The rules that a game's description must meet.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lqgame/error.h"
#include "model/checks.h"
#include "model/limits.h"
#include "model/sampling.h"

namespace lqgame {
namespace {

struct Sizes {
  std::optional<int> horizon;
  Index states = 0;
  Index inputs = 0;
  Index readings = 0;
  Index sensors = 0;
};

// The value that fixes a size of the game.
const Matrix& First(const std::string& key, const Schedule<Matrix>& term) {
  if (term.empty() || term[0].size() == 0) throw InputError(key, "is missing or empty");
  return term[0];
}

void CheckDimension(const std::string& key, Index size, std::string_view what) {
  if (size > kMaxDimension) {
    throw InputError(key, fmt::format("{} {} are past the limit of {}", size, what, kMaxDimension));
  }
}

void CheckScalars(const GameSpec& spec) {
  if (spec.horizon && (*spec.horizon < 1 || *spec.horizon > kMaxHorizon)) {
    throw InputError("horizon", fmt::format("expected 'infinite' or 1 to {} steps, but found {}",
                                            kMaxHorizon, *spec.horizon));
  }
  if (!(spec.discount > 0 && spec.discount <= 1)) {
    throw InputError(
        "discount",
        fmt::format("expected a number above 0 and at most 1, but found {}", spec.discount));
  }
  if (spec.players.empty() || spec.players.size() > kMaxPlayers) {
    throw InputError("players", fmt::format("expected 1 to {} players, but found {}", kMaxPlayers,
                                            spec.players.size()));
  }
}

void CheckNames(const GameSpec& spec) {
  std::set<std::string> names;
  for (const PlayerSpec& player : spec.players) {
    if (player.name.empty()) throw InputError("players", "every player needs a name");
    if (!names.insert(player.name).second) {
      throw InputError("players", fmt::format("two players are named '{}'", player.name));
    }
  }
}

Sizes Measure(const GameSpec& spec) {
  Sizes sizes{.horizon = spec.horizon, .states = First("A", spec.A).rows()};
  for (const PlayerSpec& player : spec.players) {
    const std::string key = "players." + player.name;
    sizes.inputs += First(key + ".B", player.B).cols();
    if (!spec.V.empty() && !player.V.empty()) {
      throw InputError(key + ".V",
                       "the game has a V over all readings too; give either that one, or one for "
                       "each sensor");
    }
    if (spec.V.empty() && player.C.empty() != player.V.empty()) {
      throw InputError(key + (player.C.empty() ? ".C" : ".V"),
                       "is missing: a sensor needs both C and V, and a player with neither sees "
                       "the state itself");
    }
    if (!player.C.empty()) {
      sizes.readings += First(key + ".C", player.C).rows();
      ++sizes.sensors;
    } else if (!player.D.empty() || !player.S.empty() || player.delay != 1) {
      throw InputError(key + (!player.D.empty()   ? ".D"
                              : !player.S.empty() ? ".S"
                                                  : ".delay"),
                       "needs a sensor, but this player has no C and V");
    }
  }
  CheckDimension("A", sizes.states, "states");
  CheckDimension("players", sizes.inputs, "inputs");
  CheckDimension("players", sizes.readings, "readings");
  return sizes;
}

void CheckCost(const std::string& key, const CostSpec& cost, const Sizes& sizes) {
  const auto& [horizon, n, m, readings, sensors] = sizes;
  const Shape square{n, n, "states by states"};
  const Shape by_state{n, 1, "one entry for each state"};
  const Shape by_input{m, 1, "one entry for each input"};
  CheckSchedule(key + ".Q", cost.Q, horizon, square, Structure::kSymmetric);
  CheckSchedule(key + ".R", cost.R, horizon, {m, m, "inputs by inputs"}, Structure::kSymmetric);
  CheckSchedule(key + ".N", cost.N, horizon, {n, m, "states by inputs"});
  CheckSchedule(key + ".q", cost.q, horizon, by_state);
  CheckSchedule(key + ".r", cost.r, horizon, by_input);
  CheckSchedule(key + ".x_ref", cost.x_ref, horizon, by_state);
  CheckSchedule(key + ".u_ref", cost.u_ref, horizon, by_input);
  if (cost.constant.varies())
    CheckLength(key + ".constant", cost.constant.values().size(), horizon);
  for (const double constant : cost.constant.values()) {
    if (!std::isfinite(constant)) throw InputError(key + ".constant", "expected a finite number");
  }
  if (cost.Q_final.size() > 0) {
    CheckMatrix(key + ".Q_final", cost.Q_final, square, Structure::kSymmetric);
  }
  if (cost.q_final.size() > 0) CheckMatrix(key + ".q_final", cost.q_final, by_state);
  if (cost.x_ref_final.size() > 0) CheckMatrix(key + ".x_ref_final", cost.x_ref_final, by_state);
}

void CheckCosts(const GameSpec& spec, const Sizes& sizes) {
  const auto has_cost = [](const PlayerSpec& player) { return player.cost.has_value(); };
  if (!spec.cost && std::ranges::none_of(spec.players, has_cost)) {
    throw InputError("cost", "is missing: give the game a cost, or each player its own");
  }
  if (spec.cost && spec.players.size() > 2) {
    throw InputError("cost",
                     fmt::format("one cost serves a minimiser and a maximiser, but there are "
                                 "{} players; give each its own",
                                 spec.players.size()));
  }
  if (spec.cost) CheckCost("cost", *spec.cost, sizes);
  for (const PlayerSpec& player : spec.players) {
    const std::string key = "players." + player.name + ".cost";
    if (spec.cost && player.cost) {
      throw InputError(key,
                       "the game has a cost too; give either that one, or one for each player");
    }
    if (!spec.cost && !player.cost) {
      throw InputError(key, "is missing: in a general-sum game every player has a cost");
    }
    if (player.cost) CheckCost(key, *player.cost, sizes);
  }
}

void CheckDynamics(const GameSpec& spec, const Sizes& sizes) {
  const Index n = sizes.states;
  const Shape square{n, n, "states by states"};
  const Shape by_state{n, 1, "one entry for each state"};
  CheckSchedule("A", spec.A, spec.horizon, square);
  CheckSchedule("W", spec.W, spec.horizon, square, Structure::kCovariance);
  if (!spec.V.empty() && sizes.readings == 0) throw InputError("V", "no player has a sensor");
  CheckSchedule("V", spec.V, spec.horizon,
                {sizes.readings, sizes.readings, "all readings by all readings"},
                Structure::kCovariance);
  CheckSchedule("c", spec.c, spec.horizon, by_state);
  if (spec.x0.size() > 0) CheckMatrix("x0", spec.x0, by_state);
  if (spec.X0.size() > 0) CheckMatrix("X0", spec.X0, square, Structure::kCovariance);
}

void CheckPlayer(const PlayerSpec& player, const Sizes& sizes) {
  const std::string key = "players." + player.name;
  const auto& [horizon, n, m, readings, sensors] = sizes;
  CheckSchedule(key + ".B", player.B, horizon, {n, player.B[0].cols(), "states by inputs"});
  if (player.C.empty()) return;
  const Index p = player.C[0].rows();
  CheckSchedule(key + ".C", player.C, horizon, {p, n, "readings by states"});
  CheckSchedule(key + ".V", player.V, horizon, {p, p, "readings by readings, the rows of C"},
                Structure::kCovariance);
  CheckSchedule(key + ".D", player.D, horizon, {p, m, "readings by all inputs"});
  CheckSchedule(key + ".S", player.S, horizon, {n, p, "states by readings"});
  if (player.delay < 0 || (player.delay - 1) * p > kMaxDimension - n) {
    throw InputError(key + ".delay",
                     fmt::format("expected 0 to {} steps, so that the state and the readings on "
                                 "their way are within the limit of {}, but found {}",
                                 (kMaxDimension - n) / p + 1, kMaxDimension, player.delay));
  }
  const auto is_zero = [](const Matrix& D) { return D.isZero(0); };
  if (player.delay == 0 && !std::ranges::all_of(player.D.values(), is_zero)) {
    throw InputError(key + ".D",
                     "with 'delay: 0' the reading depends on inputs that are being chosen from it, "
                     "which is an algebraic loop; remove D, or give a delay of at least 1");
  }
}

// W and V are covariances each, but S must fit them too.
void CheckJointNoise(const GameSpec& spec, const Sizes& sizes) {
  const auto has_S = [](const PlayerSpec& player) { return !player.S.empty(); };
  const auto correlated = std::ranges::find_if(spec.players, has_S);
  if (correlated == spec.players.end()) return;
  const auto varies = [](const PlayerSpec& player) {
    return player.S.varies() || player.V.varies();
  };
  const bool by_step =
      spec.W.varies() || spec.V.varies() || std::ranges::any_of(spec.players, varies);
  const Range w{0, sizes.states}, v{sizes.states, sizes.readings};
  for (int t = 0; t < (by_step ? spec.horizon.value_or(1) : 1); ++t) {
    Matrix joint = Matrix::Zero(w.size + v.size, w.size + v.size);
    if (!spec.W.empty()) Block(joint, w, w) = spec.W[t];
    if (!spec.V.empty()) Block(joint, v, v) = spec.V[t];
    Range own{v.start, 0};
    for (const PlayerSpec& player : spec.players) {
      own = {own.start + own.size, player.C.empty() ? 0 : player.C[0].rows()};
      if (!player.V.empty()) Block(joint, own, own) = player.V[t];
      if (player.S.empty()) continue;
      Block(joint, w, own) = player.S[t];
      Block(joint, own, w) = player.S[t].transpose();
    }
    try {
      CheckMatrix("", joint, {joint.rows(), joint.cols(), ""}, Structure::kCovariance,
                  by_step ? std::optional(t) : std::nullopt);
    } catch (const InputError& error) {
      const std::string_view fault = error.what();
      throw InputError("players." + correlated->name + ".S",
                       fmt::format("is too large for W and V: of [W S; S' V] over all readings, {}",
                                   fault.substr(fault.starts_with(": ") ? 2 : 0)));
    }
  }
}

void CheckNoise(const std::string& key, const MultiplicativeNoiseSpec& noise, const Sizes& sizes) {
  if (!(noise.variance >= 0) || std::isinf(noise.variance)) {
    throw InputError(
        key + ".variance",
        fmt::format("expected a finite number, at least 0, but found {}", noise.variance));
  }
  const auto& [horizon, n, m, p, sensors] = sizes;
  CheckSchedule(key + ".A", noise.A, horizon, {n, n, "states by states"});
  CheckSchedule(key + ".B", noise.B, horizon, {n, m, "states by all inputs"});
  CheckSchedule(key + ".C", noise.C, horizon, {p, n, "all readings by states"});
}

}  // namespace

// A solve keeps a few matrices of the joint state (x, e) for each step and objective, and a few
// dozen as workspace.
void CheckMemory(const GameExtent& sizes) {
  const auto side =
      static_cast<double>(sizes.states * (1 + sizes.sensors) + sizes.inputs + sizes.readings);
  const auto objectives = static_cast<double>(sizes.objectives);
  const double bytes =
      sizeof(double) * side * side * (1 + objectives) * (sizes.horizon.value_or(0) + 12.0);
  if (bytes <= static_cast<double>(kMaxBytes)) return;
  constexpr double kGibibyte = 1 << 30;
  throw InputError(sizes.horizon ? "horizon" : "A",
                   fmt::format("solving this game would take about {:.1f} GiB of memory, past the "
                               "limit of {} GiB; use fewer states or steps",
                               bytes / kGibibyte, kMaxBytes >> 30));
}

void CheckSpec(const GameSpec& spec) {
  CheckScalars(spec);
  CheckNames(spec);
  const Sizes sizes = Measure(spec);
  CheckMemory({spec.horizon, sizes.states, sizes.inputs, sizes.readings, sizes.sensors,
               spec.cost ? 1 : std::ssize(spec.players)});
  CheckDynamics(spec, sizes);
  for (const PlayerSpec& player : spec.players) CheckPlayer(player, sizes);
  CheckJointNoise(spec, sizes);
  CheckCosts(spec, sizes);
  for (std::size_t k = 0; k < spec.multiplicative_noise.size(); ++k) {
    CheckNoise(fmt::format("multiplicative_noise.{}", k), spec.multiplicative_noise[k], sizes);
  }
  CheckTime(spec);
}

}  // namespace lqgame
