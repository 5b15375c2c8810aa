// The observer's gain of least worst-case cost, as a semidefinite program.
#pragma once

#include <optional>

#include "convex/error_system.h"

namespace lqgame {

struct ObserverOptimum {
  std::optional<ObserverGain> gain;  ///< Empty if the solver's answer is not bounded.
  double lower_bound = 0;            ///< On the cost of every gain.
};

/// `near` sets the origin and the units of the unknowns, and so the accuracy. Its cost must be
/// positive.
ObserverOptimum OptimizeObserver(const ErrorSystem& system, const ObserverGain& near);

}  // namespace lqgame
