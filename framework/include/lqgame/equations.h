// Discrete-time Lyapunov and Riccati equations. Weights may be indefinite, and every solution is
// verified before it is returned. Every function is thread-safe.
//
// Repeated squaring is from Smith, "Matrix equation XA + BX = C", SIAM J. Appl. Math. 16 (1968).
// Doubling is from Chu, Fan, Lin and Wang, "Structure-preserving algorithms for periodic
// discrete-time algebraic Riccati equations", Int. J. Control 77 (2004).
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "lqgame/linear_algebra.h"

namespace lqgame {

/// Solves X = A X Aᵀ + Q for symmetric Q. Empty unless A is stable (all |λ| < 1) and the residual
/// is of round-off size.
std::optional<Matrix> SolveLyapunov(const Matrix& A, const Matrix& Q);

/// Replaces the symmetric X by Σ Aᵏ X (Aᵏ)ᵀ over k < 2^d, by repeated squaring: the unverified
/// kernel under SolveLyapunov. d is the first number, up to `max_doublings`, at which the terms
/// left out are below `tolerance` relative to the sum, in the units of each variable. Returns d. If
/// there is none, X is the sum for d = max_doublings, which may not be finite. No allocation.
std::optional<int> SumLyapunovSeries(Operand A, Target X, double tolerance, int max_doublings);

/// Whether all |λ| < 1 by more than round-off. Far cheaper than the eigenvalues, unless it is
/// close.
bool IsStable(const Matrix& A);

struct RiccatiSolution {
  /// Empty on success. Otherwise the condition that failed, with its measured value.
  std::string failure = "not solved";
  Matrix P;
  Matrix K;             ///< −(R + BᵀPB)⁻¹ (BᵀPA + Nᵀ), so that u = K x.
  Matrix curvature;     ///< R + BᵀPB. It is invertible; its inertia is the caller's to judge.
  double residual = 0;  ///< Relative to the size of the equation's terms.

  explicit operator bool() const { return failure.empty(); }
};

/// Finds the stabilising solution, the one with A + BK stable, of
///
///   P = Q + AᵀPA − (AᵀPB + N) (R + BᵀPB)⁻¹ (BᵀPA + Nᵀ).
///
/// Q and R are symmetric, and may be singular or indefinite. A may be singular. An empty N is zero.
/// Throws InputError if the sizes do not match.
RiccatiSolution SolveRiccati(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
                             const Matrix& N = {});

/// A cheap start for an iteration, which falls back on SolveRiccati. K is stabilising, but P is
/// rough and proves no solution to exist, and `residual` is then infinite.
RiccatiSolution EstimateRiccati(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R,
                                const Matrix& N = {});

/// An eigenvalue of A, and the states (counted from 0) that take part in its eigenvector.
struct Mode {
  std::complex<double> eigenvalue;
  std::vector<Index> states;
};

/// The modes with |λ| ≥ 1 that B cannot move, one for each conjugate pair. None if (A, B) is
/// stabilisable. For the undetectable modes of (A, C), pass Aᵀ and Cᵀ.
std::vector<Mode> UnstabilizableModes(const Matrix& A, const Matrix& B);

/// "eigenvalue 1.2 (states 1, 3)", with states counted from 1.
std::string ToString(const Mode& mode);

}  // namespace lqgame
