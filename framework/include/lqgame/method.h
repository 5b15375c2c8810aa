// A method turns a game into strategies.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lqgame/fixed_point.h"
#include "lqgame/result.h"
#include "lqgame/strategy.h"

namespace lqgame {

struct Solution {
  Summary summary;
  /// Required on convergence. After a failure, the best found if they are of any use.
  Profile strategies;
  Details details;
};

/// A method sees every linear game in discrete time and with all delays 1. Solve samples a
/// continuous game, writes delayed readings into the state, and brings the strategies back to the
/// game's own state and readings. Noise may be correlated: see Model::S and Model::V.
class Method : public Plugin {
 public:
  static constexpr PluginKind kKind = PluginKind::kMethod;

  /// Why this method cannot take the game, or nothing if it can.
  virtual std::string Refusal(const Game& game) const;

  /// Runs DoSolve and checks that its strategies fit the game. Throws InputError if the method
  /// refuses the game. Any other failure is in the summary.
  Solution Solve(const Game& game, const IterationCallback& callback = {});

  /// Whether this method takes nonlinear games. If not, the framework refuses them for it.
  virtual bool takes_nonlinear_games() const;

 private:
  /// Reports a failure in the summary or by throwing SolveError. `callback` is never empty.
  virtual Solution DoSolve(const Game& game, const IterationCallback& callback) = 0;
};

}  // namespace lqgame
