// A nonlinear game on a finite horizon:
//
//   x' = f(t, x, u) + w,    w ~ N(0, W),    x₀ ~ N(x0, X0)
//   yᵢ = hᵢ(t, x, u) + vᵢ,  vᵢ ~ N(0, Vᵢ)
//
// It is a Game like any other: Solve, Evaluate, Certify, Simulate and MonteCarlo take it. Costs are
// then expected costs to first order in the covariances, and certificates are local.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/registry.h"
#include "lqgame/result.h"
#include "lqgame/smooth_function.h"

namespace lqgame {

/// Each has one value, and an absent one is zero.
struct NonlinearCost {
  SharedFunction stage;  ///< Of z = (x, u), where u stacks all the players' inputs.
  SharedFunction final;  ///< Of x, with t at the horizon.
};

struct NonlinearPlayer {
  std::string name;
  std::vector<std::string> inputs;    ///< Their names.
  SharedFunction sensor;              ///< Of z = (x, u). Absent: the player sees the state.
  std::vector<Index> angles;          ///< The readings whose innovations are wrapped to ±π.
  Schedule<Matrix> V;                 ///< Present exactly if there is a sensor.
  std::optional<NonlinearCost> cost;  ///< What this player minimises, in a general-sum game.
};

struct NonlinearSpec {
  std::string name;
  int horizon = 0;
  double discount = 1;  ///< In discrete time, step t counts discountᵗ.
  /// If present, time is continuous: `dynamics` gives dx/dt, stage costs are rates, W and V are
  /// intensities, and inputs are held for this long.
  std::optional<double> sample_time;
  double discount_rate = 0;  ///< In continuous time, the cost at τ counts exp(−discount_rate τ).
  int substeps = 4;          ///< Of the classical Runge-Kutta method, in each sample.
  std::vector<std::string> states;  ///< Their names.
  SharedFunction dynamics;          ///< Of z = (x, u).
  Vector x0;
  Matrix X0;
  Schedule<Matrix> W;
  std::vector<NonlinearPlayer> players;
  /// The first player minimises it, and a second one maximises it. Absent in a general-sum game.
  std::optional<NonlinearCost> cost;
  /// The plugin that the functions came from, if any. LoadModel sets it.
  PluginChoice model;
};

/// Throws InputError, with the key at fault, as the constructor of Game does. The game's
/// nonlinear() is this description. Its model(t) has the right sizes and the given noise, and is
/// otherwise zero.
Game NonlinearGame(NonlinearSpec spec);

/// The plugin that gives a game's equations in code. A game file names it under `model`.
class NonlinearModel : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kModel;

  /// A whole game. Its horizon, start and noise are defaults, which a game file may replace.
  virtual NonlinearSpec Describe() const = 0;
};

/// The description of a model, with functions that keep its library loaded. Throws InputError as
/// Registry::Create does, and if the model throws.
NonlinearSpec LoadModel(const PluginChoice& choice, const Registry& registry = {});

/// The path without noise. This and Linearize throw InputError if the game is linear or the profile
/// does not fit it, and SolveError if the path leaves the domain of a function.
Nominal NominalOf(const Game& game, const Profile& profile);

/// The linear game of the deviations from that path. Its weights are half the Hessians of the
/// players' Lagrangians, and its costs leave out the nominal ones. Strategies that were designed
/// about the path fit it as they are.
Game Linearize(const Game& game, const Profile& profile);

}  // namespace lqgame
