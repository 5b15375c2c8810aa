#include "numerics/units.h"

#include <algorithm>
#include <cmath>

#include "numerics/scratch.h"

namespace lqgame::numerics {

void VariableSizes(Operand X, Target sizes) {
  const Index n = X.rows;
  double* const squares = sizes.data;
  std::fill_n(squares, n, 0.0);
  for (Index j = 0; j < n; ++j) {
    double largest = std::numeric_limits<double>::min();
    for (Index i = 0; i < n; ++i) largest = std::max(largest, std::abs(At(X, i, j)));
    const double inverse = 1 / largest;
    for (Index i = 0; i < n; ++i) {
      squares[i] = std::max(squares[i], At(X, i, j) * inverse * At(X, i, j));
    }
    squares[j] = std::max(squares[j], std::abs(At(X, j, j)));
  }
  for (Index i = 0; i < n; ++i) squares[i] = std::sqrt(squares[i]);
}

void AddAbsoluteProduct(Operand M, Operand x, Target y) {
  for (Index j = 0; j < M.cols; ++j) {
    const double factor = x.data[j];
    for (Index i = 0; i < M.rows; ++i) y.data[i] += std::abs(At(M, i, j)) * factor;
  }
}

double RelativeResidual(Operand residual, Operand terms, double floor) {
  const Index n = residual.rows;
  double least = std::numeric_limits<double>::min();
  for (Index i = 0; i < n; ++i) least = std::max(least, floor * terms.data[i]);
  Scratch weights(n, 1);
  for (Index i = 0; i < n; ++i) weights(i) = 1 / std::sqrt(std::max(terms.data[i], least));
  double largest = 0, total = 0;
  for (Index j = 0; j < n; ++j) {
    total += terms.data[j];
    for (Index i = j; i < n; ++i) {
      const double entry = std::abs(At(residual, i, j)) * weights(i) * weights(j);
      largest = std::max(largest, entry);
      total += entry;
    }
  }
  return std::isfinite(total) ? largest : std::numeric_limits<double>::infinity();
}

Matrix Couplings(const Matrix& A) {
  const Matrix magnitudes = A.cwiseAbs();
  return magnitudes / std::max(1.0, SpectralRadius(magnitudes));
}

Vector Spread(const Matrix& couplings, Vector seeds) {
  // Longest paths, by Bellman and Ford.
  for (Index sweep = 0; sweep < seeds.size(); ++sweep) {
    const Vector before = seeds;
    for (Index j = 0; j < seeds.size(); ++j) seeds = seeds.cwiseMax(couplings.col(j) * seeds(j));
    if (seeds == before) break;
  }
  return seeds;
}

}  // namespace lqgame::numerics
