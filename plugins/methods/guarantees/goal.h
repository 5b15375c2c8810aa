// What nash aims at, and what it hands back.
#pragma once

#include <string>

#include "lqgame/analysis.h"

namespace lqgame::guarantees {

struct Goal {
  double gap = 0;
  Index max_memory = 0;
  bool private_noise = true;  ///< Whether strategies may use it.
};

/// The strategies nearest to an equilibrium that a search has met.
struct Candidate {
  Profile strategies;
  double gap = kInfinity;
  /// The attempt that found them, counted from 1, and what it did.
  int attempt = 0;
  std::string route = {};
};

}  // namespace lqgame::guarantees
