#include "methods/guarantees/matrices.h"

#include <algorithm>
#include <cmath>

namespace lqgame::guarantees {

Matrix Padded(const Matrix& M, Index rows, Index cols) {
  Matrix padded = Matrix::Zero(rows, cols);
  rows = std::min(rows, M.rows());
  cols = std::min(cols, M.cols());
  padded.topLeftCorner(rows, cols) = M.topLeftCorner(rows, cols);
  return padded;
}

Matrix Above(const Matrix& top, const Matrix& bottom) {
  Matrix M = Padded(top, top.rows() + bottom.rows(), std::max(top.cols(), bottom.cols()));
  M.bottomLeftCorner(bottom.rows(), bottom.cols()) = bottom;
  return M;
}

Matrix Beside(const Matrix& left, const Matrix& right) {
  Matrix M = Padded(left, left.rows(), left.cols() + right.cols());
  M.rightCols(right.cols()) = right;
  return M;
}

Matrix Join(const Matrix& A, const Matrix& B, const Matrix& C, const Matrix& D) {
  return Above(Beside(A, B), Beside(C, D));
}

Matrix Selection(const std::vector<Range>& ranges, Index size) {
  const Matrix identity = Matrix::Identity(size, size);
  Matrix selection(0, size);
  for (const Range& range : ranges) selection = Above(selection, Rows(identity, range));
  return selection;
}

Matrix Whitening(const Matrix& M) {
  const auto inverse_root = [](double x, double floor) { return x > floor ? 1 / std::sqrt(x) : 0; };
  Matrix units = Matrix::Zero(M.rows(), M.cols());
  if (M.size() == 0) return units;
  for (Index i = 0; i < M.rows(); ++i) units(i, i) = inverse_root(M(i, i), 0);
  SymmetricEigensystem correlation = DecomposeSymmetric(Congruence(units, M));
  for (Index i = 0; i < M.rows(); ++i) {
    correlation.vectors.col(i) *= inverse_root(correlation.values(i), 1e-14);
  }
  return Product(correlation.vectors.transpose(), units);
}

}  // namespace lqgame::guarantees
