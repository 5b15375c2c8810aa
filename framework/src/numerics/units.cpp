#include "numerics/units.h"

#include <algorithm>
#include <cmath>

#include "numerics/kernels.h"
#include "numerics/scratch.h"

namespace lqgame::numerics {

void VariableSizes(Operand X, Target sizes) {
  const Index n = X.rows;
  if (X.row_stride != 1 && X.col_stride != 1) return VariableSizes(Scratch(X), sizes);
  // Its rows serve as well as its columns.
  const Index stride = X.row_stride == 1 ? X.col_stride : X.row_stride;
  Scratch largest(n, 1);
  for (Index i = 0; i < n; ++i) {
    largest(i) = std::numeric_limits<double>::min();
    sizes.data[i] = std::abs(At(X, i, i));
  }
  NativeKernels().raise_to_largest({n, n, X.data, stride, nullptr, largest.data()});
  for (Index i = 0; i < n; ++i) largest(i) = 1 / largest(i);
  NativeKernels().raise_to_largest({n, n, X.data, stride, largest.data(), sizes.data});
  for (Index i = 0; i < n; ++i) sizes.data[i] = std::sqrt(sizes.data[i]);
}

void AddAbsoluteProduct(Operand M, Operand x, Target y) {
  if (M.row_stride != 1) return AddAbsoluteProduct(Scratch(M), x, y);
  NativeKernels().add_absolute_product({M.rows, M.cols, M.data, M.col_stride, x.data, y.data});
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
