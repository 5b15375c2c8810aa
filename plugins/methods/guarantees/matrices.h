// Matrices put together from blocks.
#pragma once

#include "lqgame/linear_algebra.h"

namespace lqgame::guarantees {

/// M, cut down or filled out with zeros at its bottom and right.
Matrix Padded(const Matrix& M, Index rows, Index cols);

/// [top; bottom], where the narrower is filled out with zeros.
Matrix Above(const Matrix& top, const Matrix& bottom);

/// [left right].
Matrix Beside(const Matrix& left, const Matrix& right);

/// [A B; C D].
Matrix Join(const Matrix& A, const Matrix& B, const Matrix& C, const Matrix& D);

/// The rows of the identity of this size that pick out these ranges, in order.
Matrix Selection(const std::vector<Range>& ranges, Index size);

/// T with T M Tᵀ = I, for a covariance M. Where M is singular, rows of T are zero.
Matrix Whitening(const Matrix& M);

}  // namespace lqgame::guarantees
