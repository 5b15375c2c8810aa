#include "analysis/semidefinite.h"

namespace lqgame {
namespace {

// M made positive definite, in its own units where it has any.
Matrix Padded(Matrix M, double share) {
  const double negligible = 1e-14 * M.cwiseAbs().maxCoeff();
  for (Index i = 0; i < M.rows(); ++i) {
    const double pad = share * std::abs(M(i, i)) + (M(i, i) > 0 ? 0 : negligible);
    M(i, i) += pad > 0 ? pad : 1;
  }
  return M;
}

Matrix Regular(const Matrix& M) {
  const Vector diagonal = M.diagonal();
  const double fallback = diagonal.maxCoeff() > 0 ? diagonal.maxCoeff() : 1;
  const Vector positive = (diagonal.array() > 0).select(diagonal, fallback);
  return positive.asDiagonal();
}

}  // namespace

bool IsSemidefinite(const Matrix& M) { return M.size() == 0 || IsDefinite(Padded(M, 1e-10)); }

Matrix JoinWeights(const Matrix& Q, const Matrix& N, const Matrix& R) {
  Matrix joined = BlockDiagonal({Q, R});
  joined.topRightCorner(N.rows(), N.cols()) = N;
  joined.bottomLeftCorner(N.cols(), N.rows()) = N.transpose();
  return joined;
}

RiccatiSolution SolveConvexRiccati(const Matrix& A, const Matrix& B, const Matrix& Q,
                                   const Matrix& R, const Matrix& N) {
  RiccatiSolution solution = SolveRiccati(A, B, Q, R, N);
  if (solution && IsDefinite(solution.curvature)) return solution;

  // Newton's method falls monotonically to the answer from any stabilising gain. A regular problem
  // supplies one, and leaves no trace in the limit.
  solution = SolveRiccati(A, B, Regular(Q), Regular(R));
  if (!solution) return solution;
  const Index n = A.rows();
  const Matrix weights = JoinWeights(Q, N, R);
  Matrix signals = Matrix::Identity(n + B.cols(), n);
  Matrix K = solution.K;
  constexpr int kMaxSteps = 100;
  for (int step = 0; step < kMaxSteps; ++step) {
    signals.bottomRows(B.cols()) = K;
    const Matrix closed = A + Product(B, K);
    const auto P = SolveLyapunov(closed.transpose(), Congruence(signals.transpose(), weights));
    if (!P && step == 0) return {.failure = "the stabilising start could not be evaluated"};
    if (!P) break;  // The gains have come within round-off of the edge of stability.
    const Vector fall = solution.P.diagonal() - P->diagonal();
    solution.P = *P;
    solution.K = K;
    solution.curvature = R + Congruence(B.transpose(), *P);
    const Vector size = P->diagonal().array() + 1e-14 * P->diagonal().maxCoeff();
    if (step > 0 && (fall.array() <= 1e-12 * size.array()).all()) break;
    // Along the null space of the curvature the gain keeps its stabilising value.
    Matrix slope = Product(B.transpose(), Product(*P, closed)) + Product(R, K) + N.transpose();
    SolveSemidefiniteInPlace(solution.curvature, slope);
    K -= slope;
  }
  return solution;
}

}  // namespace lqgame
