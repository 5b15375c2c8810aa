// The frequency-domain test of a quadratic payoff.
#pragma once

#include "lqgame/diagnosis.h"

namespace lqgame {

/// A player who drives x' = A x + B u and minimises the average of (x, u)ᵀ weight (x, u).
struct DrivenLoop {
  Matrix A, B;
  Matrix weight;   ///< [Q N; Nᵀ R].
  Matrix penalty;  ///< The part of R that is the player's penalty. Positive definite.
  /// Any gain with A + BK stable. It keeps the frequency response finite; the peak does not depend
  /// on it.
  Matrix K;
};

/// The largest ratio, over sinusoidal inputs, of what the rest of the weight earns to what the
/// penalty costs. This is the level-set iteration of Boyd and Balakrishnan and of Bruinsma and
/// Steinbuch: the frequencies at which the ratio crosses a level are eigenvalues of a Hamiltonian
/// matrix, so no grid is involved.
Peak FindPeak(const DrivenLoop& loop);

}  // namespace lqgame
