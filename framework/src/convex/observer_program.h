// The observer's gain of least worst-case cost, as a semidefinite program.
#pragma once

#include <optional>

#include "convex/error_system.h"

namespace lqgame {

/// `near` sets the origin and the units of the unknowns, and so the accuracy. Its cost must be
/// positive. Empty if the solver's answer is not bounded.
std::optional<ObserverGain> OptimizeObserver(const ErrorSystem& system, const ObserverGain& near);

}  // namespace lqgame
