#include "numerics/units.h"

#include <algorithm>
#include <cmath>

#include "numerics/scratch.h"

namespace lqgame::numerics {
namespace {

// Contiguous, so that Eigen vectorises the loops over them.
using Array = Eigen::Map<Eigen::ArrayXd>;
using ConstArray = Eigen::Map<const Eigen::ArrayXd>;

}  // namespace

void VariableSizes(Operand X, Target sizes) {
  const Index n = X.rows;
  if (X.row_stride != 1 && X.col_stride != 1) return VariableSizes(Scratch(X), sizes);
  // Its rows serve as well as its columns.
  const Index stride = X.row_stride == 1 ? X.col_stride : X.row_stride;
  Array squares(sizes.data, n);
  squares.setZero();
  for (Index j = 0; j < n; ++j) {
    const ConstArray column(X.data + j * stride, n);
    const double inverse =
        1 / std::max(std::numeric_limits<double>::min(), column.abs().maxCoeff());
    squares = squares.max(column * inverse * column);
    squares(j) = std::max(squares(j), std::abs(column(j)));
  }
  squares = squares.sqrt();
}

void AddAbsoluteProduct(Operand M, Operand x, Target y) {
  for (Index j = 0; j < M.cols; ++j) {
    const double factor = x.data[j];
    if (M.row_stride == 1) {
      Array(y.data, M.rows) += ConstArray(M.data + j * M.col_stride, M.rows).abs() * factor;
      continue;
    }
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
