#include "analysis/noisy_lyapunov.h"

#include "lqgame/equations.h"

namespace lqgame {

std::optional<Matrix> NoisyLyapunov::Solve(const Matrix& Q) const {
  if (noise_.empty()) return SolveLyapunov(A_, Q);
  if (!IsStable(Q)) return {};
  return SolveLinearSystem(Q, Deviations(Q));
}

bool NoisyLyapunov::IsStable(const Matrix& typical_source) const {
  if (noise_.empty()) return SolveLyapunov(A_, typical_source).has_value();
  const Vector deviations = Deviations(typical_source);
  const Matrix Q = deviations.cwiseAbs2().asDiagonal();
  const std::optional<Matrix> X = SolveLinearSystem(Q, Deviations(Q));
  return X && IsDefinite(*X);
}

// The size of each state under a source the size of Q, or 1 for a state that it does not reach.
Vector NoisyLyapunov::Deviations(const Matrix& Q) const {
  const Matrix source = Q.diagonal().cwiseAbs().asDiagonal();
  const Vector variances = SolveLyapunov(A_, source).value_or(source).diagonal();
  const double unreached = 1e-30 * variances.maxCoeff();
  return (variances.array() > unreached).select(variances.cwiseSqrt(), 1);
}

// With 𝓛 the solution of the ordinary equation, X − 𝓛(Σₖ Aₖ X Aₖᵀ) = 𝓛(Q). Generalised conjugate
// residuals solve that in a few steps even at the edge of stability, where plain iteration crawls.
std::optional<Matrix> NoisyLyapunov::SolveLinearSystem(const Matrix& Q,
                                                       const Vector& deviations) const {
  constexpr double kTolerance = 1e-14;
  constexpr int kMaxSteps = 400;
  const Index n = A_.rows();
  const Matrix weights = Product(deviations, deviations.transpose()).cwiseAbs2().cwiseInverse();
  const auto dot = [&](const Matrix& X, const Matrix& Y) {
    return (X.array() * Y.array() * weights.array()).sum();
  };

  std::optional<Matrix> residual = SolveLyapunov(A_, Q);
  if (!residual) return {};
  const double goal = kTolerance * kTolerance * dot(*residual, *residual);
  Matrix X = Matrix::Zero(n, n);
  struct Direction {
    Matrix step, image;
  };
  std::vector<Direction> directions;
  Matrix seed = *residual;
  for (int k = 0; k < kMaxSteps; ++k) {
    if (dot(*residual, *residual) <= goal) return X;
    Matrix scattered = Matrix::Zero(n, n);
    for (const Matrix& Ak : noise_) AddCongruence(Ak, seed, scattered);
    const std::optional<Matrix> spread = SolveLyapunov(A_, scattered);
    if (!spread) return {};
    Direction next{seed, seed - *spread};
    for (const Direction& earlier : directions) {
      const double overlap = dot(next.image, earlier.image);
      next.step -= overlap * earlier.step;
      next.image -= overlap * earlier.image;
    }
    const double length = std::sqrt(dot(next.image, next.image));
    if (!(length > 0)) return {};
    next.step /= length;
    next.image /= length;
    const double share = dot(*residual, next.image);
    X += share * next.step;
    *residual -= share * next.image;
    // The residual is the better seed, unless it has hardly changed and so adds nothing new.
    seed = share * share > 1e-2 * dot(*residual, *residual) ? *residual : next.image;
    directions.push_back(std::move(next));
  }
  return {};
}

}  // namespace lqgame
