// The names and formulas of a nonlinear game file.
#pragma once

#include "io/document.h"
#include "lqgame/formula.h"
#include "lqgame/nonlinear.h"

namespace lqgame::io {

/// Reads `states`, `dynamics`, `cost`, and the players' names, inputs, sensors and costs.
NonlinearSpec ReadEquations(const Node& root, const Parameters& parameters);

}  // namespace lqgame::io
