// The checks that concern nonlinear games. The subject must outlive them.
#pragma once

#include "conformance/check.h"

namespace lqgame::conformance {

std::vector<Check> ModelChecks(const Subject& subject);

/// A small, easy nonlinear game, for methods that take such games.
const SampleGame& NonlinearSample();

}  // namespace lqgame::conformance
