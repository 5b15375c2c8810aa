// From the description of a nonlinear game to a Game.
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "lqgame/nonlinear.h"
#include "model/limits.h"
#include "nonlinear/limits.h"

namespace lqgame {
namespace {

// `values` is absent where any number will do.
void CheckFunction(const std::string& key, const SharedFunction& function, Index arguments,
                   std::optional<Index> values) {
  if (!function) return;
  if (function->num_arguments() != arguments) {
    throw InputError(key, fmt::format("expected a function of {} arguments, but it takes {}",
                                      arguments, function->num_arguments()));
  }
  const Index found = function->num_values();
  if (values ? found != *values : found < 1 || found > kMaxDimension) {
    throw InputError(
        key, fmt::format("expected a function with {} values, but it has {}",
                         values ? std::to_string(*values) : fmt::format("1 to {}", kMaxDimension),
                         found));
  }
}

// The number of states and inputs together.
Index CheckSignals(const NonlinearSpec& spec) {
  std::set<std::string> names;
  const auto add = [&](const std::string& key, const std::vector<std::string>& list) {
    if (list.empty() || list.size() > kMaxDimension) {
      throw InputError(
          key, fmt::format("expected 1 to {} names, but found {}", kMaxDimension, list.size()));
    }
    for (const std::string& name : list) {
      if (names.insert(name).second) continue;
      throw InputError(key, fmt::format("'{}' names a state or an input already", name));
    }
  };
  add("states", spec.states);
  for (const NonlinearPlayer& player : spec.players) {
    add("players." + player.name + ".inputs", player.inputs);
  }
  return std::ssize(names);
}

double DiscountOfStep(const NonlinearSpec& spec) {
  return spec.sample_time ? std::exp(-spec.discount_rate * *spec.sample_time) : spec.discount;
}

void CheckTime(const NonlinearSpec& spec) {
  if (spec.horizon < 1) {
    throw InputError("horizon", fmt::format("a nonlinear game needs a finite horizon of at least "
                                            "one step, but found {}",
                                            spec.horizon));
  }
  if (spec.sample_time && !(*spec.sample_time > 0 && std::isfinite(*spec.sample_time))) {
    throw InputError("sample_time",
                     fmt::format("expected a positive time, but found {}", *spec.sample_time));
  }
  if (spec.sample_time && spec.discount != 1) {
    throw InputError("discount", "is for discrete time; give a continuous game a discount_rate");
  }
  if (!spec.sample_time && spec.discount_rate != 0) {
    throw InputError("discount_rate", "is for continuous time; give a discrete game a discount");
  }
  if (!(spec.discount_rate >= 0 && DiscountOfStep(spec) > 0) && spec.sample_time) {
    throw InputError("discount_rate", fmt::format("expected at least 0, and little enough that the "
                                                  "second sample counts, but found {}",
                                                  spec.discount_rate));
  }
  // Costs are discounted to step 0, and those of the last step must stay well clear of underflow.
  constexpr double kLeastWeight = 1e-250;
  if (const double discount = DiscountOfStep(spec);
      discount > 0 && std::pow(discount, spec.horizon) < kLeastWeight) {
    throw InputError(
        "horizon",
        fmt::format("with this discount the steps after {0:.0f} count for less than {1}, which a "
                    "nonlinear game cannot resolve; a horizon of {0:.0f} has the same cost",
                    std::floor(std::log(kLeastWeight) / std::log(discount)), kLeastWeight));
  }
  if (spec.substeps < 1 || spec.substeps > nonlinear::kMaxSubsteps) {
    throw InputError("substeps", fmt::format("expected 1 to {}, but found {}",
                                             nonlinear::kMaxSubsteps, spec.substeps));
  }
}

std::optional<CostSpec> CheckedCost(const std::string& key,
                                    const std::optional<NonlinearCost>& cost, Index states,
                                    Index signals) {
  if (!cost) return {};
  CheckFunction(key + ".stage", cost->stage, signals, 1);
  CheckFunction(key + ".final", cost->final, states, 1);
  return CostSpec{};
}

PlayerSpec CheckedPlayer(const NonlinearPlayer& player, Index states, Index signals) {
  const std::string key = "players." + player.name;
  CheckFunction(key + ".sensor", player.sensor, signals, {});
  if (!player.sensor != player.V.empty()) {
    throw InputError(key + (player.sensor ? ".V" : ".sensor"),
                     "is missing: a sensor needs its noise V, and a player with neither sees the "
                     "state itself");
  }
  const Index readings = player.sensor ? player.sensor->num_values() : 0;
  for (const Index angle : player.angles) {
    if (angle >= 0 && angle < readings) continue;
    throw InputError(
        key + ".angles",
        fmt::format("the sensor has {} readings, and none at index {}", readings, angle));
  }
  PlayerSpec sized{.name = player.name,
                   .B = Matrix::Zero(states, std::ssize(player.inputs)),
                   .V = player.V,
                   .cost = CheckedCost(key + ".cost", player.cost, states, signals)};
  if (player.sensor) sized.C = Matrix::Zero(readings, states);
  return sized;
}

}  // namespace

Game NonlinearGame(NonlinearSpec spec) {
  CheckTime(spec);
  const Index signals = CheckSignals(spec);
  const Index n = std::ssize(spec.states);
  if (!spec.dynamics) throw InputError("dynamics", "is missing");
  CheckFunction("dynamics", spec.dynamics, signals, n);
  // A linear game of the same sizes, whose checks cover the start, the noise and the players.
  GameSpec sized{.name = spec.name,
                 .horizon = spec.horizon,
                 .discount = DiscountOfStep(spec),
                 .A = Matrix::Zero(n, n),
                 .W = spec.W,
                 .x0 = spec.x0,
                 .X0 = spec.X0,
                 .cost = CheckedCost("cost", spec.cost, n, signals)};
  for (const NonlinearPlayer& player : spec.players) {
    sized.players.push_back(CheckedPlayer(player, n, signals));
  }
  sized.nonlinear = std::make_shared<const NonlinearSpec>(std::move(spec));
  return Game(std::move(sized));
}

}  // namespace lqgame
