// The plugins and options of a method that hands a map to a solver.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "lqgame/controller.h"
#include "lqgame/estimator.h"
#include "lqgame/fixed_point.h"

namespace lqgame::plugins {

struct Parts {
  /// Every option, and those other than the three plugins.
  static std::vector<OptionSpec> Declare(const std::string& default_solver);
  static std::vector<OptionSpec> DeclareSearch(double default_tolerance);

  /// Each reads the options that the function above declares.
  static Parts From(const Options& options, std::string method);
  void ReadSearch(const Options& options);

  /// Why these parts cannot take the game, or nothing.
  std::string Refusal(const Game& game) const;

  std::shared_ptr<Estimator> estimator;
  std::shared_ptr<Controller> controller;
  std::shared_ptr<FixedPointSolver> solver;
  std::string method = {};  ///< Its name, for advice.
  double tolerance = StoppingRule().tolerance;
  int max_iterations = StoppingRule().max_iterations;
  int starts = 0;
  int pick = 1;
};

}  // namespace lqgame::plugins
