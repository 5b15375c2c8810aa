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

  bool converged() const { return summary.converged(); }
  /// The cost of the first objective. Throws SolveError if there are no strategies.
  double cost() const;
};

}  // namespace lqgame
