#pragma once

#include "lqgame/diagnosis.h"

namespace lqgame {

/// Coordinates in which two positive semidefinite Gramians are equal and diagonal, by the
/// square-root method: both are factored, and neither is inverted (Tombs and Postlethwaite,
/// Int. J. Control 1987). If either is zero, no coordinate is kept.
Balancing BalanceGramians(const Matrix& X, const Matrix& Y);

}  // namespace lqgame
