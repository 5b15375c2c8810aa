// Whether a game can be solved, and its solution if everyone saw the state.
//
// These functions honour the discount. All but WhyNoValue are for an infinite horizon, and ignore
// multiplicative noise.
#pragma once

#include <string>
#include <vector>

#include "lqgame/equations.h"
#include "lqgame/game.h"

namespace lqgame {

/// The modes of A that outgrow the game's discount and that B cannot move. For those that C cannot
/// see, pass Aᵀ and Cᵀ.
std::vector<Mode> UnmovedModes(const Game& game, const Matrix& A, const Matrix& B);

/// The inputs that must keep the loop stable: a minimiser has to manage alone, and players with
/// costs of their own may do it together.
Range StabilizingInputs(const Game& game);

/// The stabilising solution of the Riccati equation of a zero-sum game in which everyone sees the
/// state. It fails unless R + BᵀPB is convex for the minimiser and concave for the maximiser, and
/// the minimiser's gain is stabilising by itself or leaves the maximiser nothing to gain by letting
/// the state grow. A failure does not prove that the game has no value.
RiccatiSolution SolveSaddlePoint(const Game& game);

/// A proof that one player of a zero-sum game gains without bound against every linear strategy,
/// even of an opponent who sees the state: the step at which the saddle's recursion breaks down.
/// Empty if none was found. It can take a second.
std::string WhyNoValue(const Game& game);

/// What drift and linear weights add to a solution: the cost-to-go is xᵀP x + 2 pᵀx + a constant,
/// and u = K x + k.
struct AffineTerms {
  Vector p, k;
};

/// For the model's first cost, p = q + Kᵀr + γ (A + BK)ᵀ (P c + p), and k solves
/// (R + γ BᵀPB) k = −r − γ Bᵀ (P c + p). Throws SolveError if either has no solution.
AffineTerms SolveAffineTerms(const Model& model, double discount, const RiccatiSolution& solution);

}  // namespace lqgame
