// What is left of a game once the full-information square is completed: a problem of estimation.
//
// The minimiser plays its full-information gain on an observer's estimate. The error then follows
//
//   e' = (A − L C) e + (G − L D) r + w − L v,
//
// where r is the maximiser's departure from its greedy policy, and a step costs |E e|² − |r|² more
// than with full information. The discount is in the matrices.
#pragma once

#include <optional>

#include "lqgame/equations.h"
#include "lqgame/game.h"

namespace lqgame {

struct ErrorSystem {
  Matrix A, G, C, D, E;
  Matrix noise;  ///< The covariance of (w, v), summed with the weights of the cost.
};

/// For a minimiser with a sensor. `saddle` is that of SolveStateFeedback.
ErrorSystem MakeErrorSystem(const Game& game, const RiccatiSolution& saddle);

/// The transposed problem, in which −Lᵀ is a state feedback. The maximiser's payoff is bounded in
/// both or in neither. `disturbance` is the covariance of further inputs (w, v) that it may use.
Game Transposed(const ErrorSystem& system, const Matrix& disturbance = {});

/// An observer's gain, against which the maximiser's payoff is bounded.
struct ObserverGain {
  Matrix L;
  Matrix cost_to_go;  ///< Π, of the error.
  Matrix policy;      ///< F, of the best r = F e.
  Matrix penalty;     ///< On a departure from that r: I − (G − L D)ᵀ Π (G − L D).
  Matrix covariance;  ///< Of the error against the best r, made positive definite.
  double cost = 0;    ///< tr(Π cov(w − L v)).
};

/// [I −L], which takes (w, v) to the error.
Matrix NoiseGain(const Matrix& L);

/// Empty unless the payoff is bounded.
std::optional<ObserverGain> AssessGain(const ErrorSystem& system, Matrix L);

/// A good bounded gain, from Riccati equations alone. Empty if none is found.
std::optional<ObserverGain> FindBoundedGain(const ErrorSystem& system);

}  // namespace lqgame
