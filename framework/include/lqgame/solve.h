// The front door: solve a game, and get strategies with their cost and certificate.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lqgame/analysis.h"
#include "lqgame/method.h"
#include "lqgame/registry.h"
#include "lqgame/result.h"

namespace lqgame {

struct SolveOptions {
  /// With no name: the fastest method that gives the paper's equilibrium for the game. Its parts
  /// are among its options: `method.options["solver"] = "anderson"`.
  PluginChoice method = {};
  /// Whether to compute the certificate, which can take longer than the solve.
  bool certify = true;
  IterationCallback callback = {};
};

/// Throws InputError for an unknown plugin or option, or a game that the method does not take. A
/// solve that fails returns normally, with the reason in its summary. A converged result has finite
/// strategies and a stable loop.
Result Solve(const Game& game, const SolveOptions& options = {}, const Registry& registry = {});

/// The method that Solve would run, with every option in force. Throws InputError as Solve does.
PluginChoice ChooseMethod(const Game& game, const PluginChoice& choice, const Registry& registry);

/// Such as "1.0.0".
std::string_view Version();

}  // namespace lqgame
