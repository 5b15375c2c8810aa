// What a solve returns, and what a result file holds.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/analysis.h"
#include "lqgame/options.h"
#include "lqgame/strategy.h"
#include "lqgame/summary.h"

namespace lqgame {

/// What a method knows beyond its strategies. It is reported as given.
struct Details {
  std::map<std::string, Schedule<Matrix>> matrices;   ///< Such as "K.pursuer", "P" and "Sigma".
  std::map<std::string, double> values;               ///< Such as "contraction_rate".
  std::map<std::string, std::vector<double>> series;  ///< One entry for each iteration.
};

/// What strategies do in a nonlinear game without noise. One column for each step.
struct Nominal {
  Matrix x;                   ///< horizon + 1 columns.
  Matrix u;                   ///< Stacked over the players.
  std::vector<double> costs;  ///< By player. A maximiser's is negated.
  /// Whether the game has exact derivatives. If not, some are finite differences.
  bool exact_derivatives = true;
};

struct Result {
  std::string game;     ///< Its name.
  std::string version;  ///< Of lqgame.
  bool zero_sum = true;
  std::vector<std::string> players;
  PluginChoice method;  ///< With every option in force.
  Summary summary;
  double seconds = 0;  ///< The method's own time.
  Profile strategies;
  Details details;

  // The framework computes these from the strategies. They are absent if there are none.
  std::vector<double> costs;  ///< By objective: one in a zero-sum game, else one for each player.
  std::optional<Certificate> certificate;
  std::optional<Nominal> nominal;  ///< Only for a nonlinear game.

  bool converged() const { return summary.converged(); }
  /// The cost of the first objective. Throws SolveError if there are no strategies.
  double cost() const;
};

}  // namespace lqgame
