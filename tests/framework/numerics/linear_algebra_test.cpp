#include "lqgame/linear_algebra.h"

#include <numeric>
#include <thread>

#include "lqgame/error.h"
#include "matrices.h"
#include "numerics/kernels.h"
#include "support/catch.h"

namespace lqgame::testing {
namespace {

Matrix NaiveProduct(const Matrix& A, const Matrix& B) {
  Matrix C = Matrix::Zero(A.rows(), B.cols());
  const double *a = A.data(), *b = B.data();
  double* const c = C.data();
  const Index rows = A.rows(), depth = A.cols(), cols = B.cols();
  for (Index j = 0; j < cols; ++j) {
    for (Index k = 0; k < depth; ++k) {
      for (Index i = 0; i < rows; ++i) c[i + j * rows] += a[i + k * rows] * b[k + j * depth];
    }
  }
  return C;
}

TEST_CASE("a large product skips blocks of zeros and no other entry") {
  constexpr Index kOrder = 131;
  std::mt19937_64 engine(GENERATE(1U, 2U, 3U, 4U, 5U, 6U));
  const auto below = [&](Index limit) { return static_cast<Index>(engine() % kOrder) % limit; };
  const auto patchy = [&] {
    Matrix M = Matrix::Zero(kOrder, kOrder);
    for (int patch = 0; patch < 3; ++patch) {
      const Index row = below(kOrder), col = below(kOrder);
      const Index rows = 1 + below(kOrder - row), cols = 1 + below(kOrder - col);
      M.block(row, col, rows, cols).setConstant(patch + 1);
    }
    const Index row = below(kOrder);
    M(row, below(kOrder)) = 7;
    return M;
  };
  const Matrix A = patchy(), B = patchy();
  // Small integers multiply exactly.
  Matrix expected(kOrder, kOrder), C = Matrix::Ones(kOrder, kOrder);
  for (Index j = 0; j < kOrder; ++j) {
    expected.col(j).setZero();
    for (Index k = 0; k < kOrder; ++k) expected.col(j) += B(k, j) * A.col(k);
  }
  Multiply(A, B, C);
  CHECK((C - expected).isZero(0));
  MultiplyAdd(B.transpose(), A.transpose(), C, -1);
  CHECK((C - expected + expected.transpose()).isZero(0));
}

TEST_CASE("products agree with the definition for every shape, stride and transpose") {
  Sampler sample(1);
  for (const Index rows : {0, 1, 2, 3, 4, 7, 8, 12, 13, 16, 19, 45}) {
    for (const auto& [depth, cols] : {std::pair{0, 3}, {1, 1}, {5, 7}, {4, 0}, {8, 4}, {23, 26}}) {
      CAPTURE(rows, depth, cols);
      const Matrix wide = sample.Dense(rows + 2, depth + 1), B = sample.Dense(depth, cols);
      const Matrix A = wide.block(1, 1, rows, depth), At = A.transpose(), Bt = B.transpose();
      const Matrix expected = NaiveProduct(A, B);
      CHECK(RelativeError(Product(At.transpose(), B), expected) < 1e-14);
      CHECK(RelativeError(Product(A, Bt.transpose(), -2), -2 * expected) < 1e-14);

      Matrix frame = sample.Dense(rows + 2, cols + 2), sum = frame;
      sum.block(1, 1, rows, cols) += 3 * expected;
      MultiplyAdd(wide.block(1, 1, rows, depth), B, frame.block(1, 1, rows, cols), 3);
      CHECK(RelativeError(frame, sum) < 1e-14);
    }
  }
}

TEST_CASE("products take single rows and columns, and overwrite NaN") {
  const Matrix M = Sampler(2).Dense(120, 120);
  Matrix C = Matrix::Constant(120, 120, std::nan(""));
  Multiply(M.row(3), M, C.row(3));
  Multiply(M, M.row(4).transpose(), C.col(0));
  CHECK(RelativeError(C.col(0), NaiveProduct(M, M.row(4).transpose())) < 1e-14);
  CHECK(RelativeError(C.row(3).tail(119), NaiveProduct(M.row(3), M.rightCols(119))) < 1e-14);
  CHECK_THROWS_AS(Multiply(M, M.topRows(3), C), std::invalid_argument);
}

TEST_CASE("large products with blocks of zeros agree with the definition") {
  Sampler sample(3);
  Matrix A = sample.Dense(200, 200);
  A.bottomLeftCorner(130, 70).setZero();
  A.topRightCorner(70, 60).setZero();
  A.bottomRows(66).setZero();
  const Matrix At = A.transpose();
  Matrix C = Matrix::Constant(200, 200, std::nan(""));
  Multiply(A, A, C);
  CHECK(RelativeError(C, NaiveProduct(A, A)) < 1e-14);
  CHECK(RelativeError(Product(A.transpose(), At.transpose()), NaiveProduct(At, A)) < 1e-14);
  CHECK(RelativeError(Congruence(A, Eye(200)), NaiveProduct(A, At)) < 1e-14);
}

TEST_CASE("the kernels of every instruction set agree with the definition") {
  const numerics::Kernels kernels = GENERATE(from_range(numerics::SupportedKernels()));
  Sampler sample(4);
  for (Index n = 1; n <= 57; ++n) {
    const Matrix A = sample.Dense(n, 5), B = sample.Dense(5, 15);
    Matrix C(n, 15);
    kernels.multiply({n, 15, 5, A.data(), n, B.data(), 1, 5, C.data(), n, 1});
    CHECK(RelativeError(C, NaiveProduct(A, B)) < 1e-14);
  }
}

TEST_CASE("the kernels of every instruction set solve systems of every shape") {
  const numerics::Kernels kernels = GENERATE(from_range(numerics::SupportedKernels()));
  Sampler sample(8);
  for (const Index n : {1, 2, 3, 4, 5, 8, 11, 16, 37}) {
    const Index stride = numerics::PaddedSize(n);
    const Matrix A = Product(sample.Units(n), sample.Orthogonal(n));
    Matrix factors = Matrix::Zero(stride, n), vectors(stride, 3);
    factors.topRows(n) = A;
    std::vector<int> order(n);
    std::iota(order.begin(), order.end(), 0);
    const numerics::System system{
        n, factors.data(), &vectors(0, 0), &vectors(0, 1), &vectors(0, 2), order.data()};
    REQUIRE(kernels.equilibrate(system));
    REQUIRE(kernels.factorise(system, 0));
    for (const Index columns : {1, 3, 4, 7, 12, 16, 17, 31, 50}) {
      CAPTURE(n, columns);
      // The right sides are a block, and what is around it must stay.
      const Matrix X = sample.Dense(n + 1, columns + 1);
      Matrix B = X;
      B.topLeftCorner(n, columns) = NaiveProduct(A, X.topLeftCorner(n, columns));
      kernels.substitute(system, {B.data(), columns, n + 1});
      CHECK(RelativeError(B, X) < 1e-11);
    }
  }
}

TEST_CASE("the kernels of every instruction set move and measure matrices exactly") {
  const numerics::Kernels kernels = GENERATE(from_range(numerics::SupportedKernels()));
  Sampler sample(9);
  for (Index n = 1; n <= 21; ++n) {
    CAPTURE(n);
    const Matrix M = (8 * sample.Dense(n, n)).array().round(), Mt = M.transpose();
    Matrix moved(n, n);
    kernels.copy({n, n, M.data(), n, moved.data(), n});
    CHECK(moved == M);
    kernels.add({n, n, Mt.data(), n, moved.data(), n}, -2);
    CHECK(moved == M - 2 * Mt);
    moved = M;
    kernels.reflect({n, moved.data(), n, false});
    CHECK(moved == Matrix(M.selfadjointView<Eigen::Lower>()));
    kernels.transpose({n, n, M.data(), n, moved.data(), n});
    CHECK(moved == Mt);
    kernels.reflect({n, moved.data(), n, true});
    CHECK(moved == (M + Mt) / 2);

    const Vector x = Vector::LinSpaced(n, 1, static_cast<double>(n));
    Vector y = x;
    kernels.add_absolute_product({n, n, M.data(), n, x.data(), y.data()});
    CHECK(y == x + NaiveProduct(M.cwiseAbs(), x));
    y.setZero();
    kernels.raise_to_largest({n, n, M.data(), n, nullptr, y.data()});
    CHECK(y == M.cwiseAbs().rowwise().maxCoeff());
    kernels.raise_to_largest({n, n, M.data(), n, x.data(), y.data()});
    CHECK(y == Matrix(M.cwiseAbs2() * x.asDiagonal()).rowwise().maxCoeff());
  }
}

TEST_CASE("a symmetric product is right on both sides of the diagonal, whatever is skipped") {
  // Orders and depths that go to the kernels, to several panels, and to BLAS in halves.
  const auto [order, depth] =
      GENERATE(std::make_pair(40, 40), std::make_pair(70, 300), std::make_pair(203, 190));
  Sampler sample(10);
  for (const bool patchy : {false, true}) {
    Matrix A = sample.Dense(order, depth);
    if (patchy) A.topRightCorner(order / 2, depth / 2).setZero();
    if (patchy) A.bottomLeftCorner(order / 3, depth / 3).setZero();
    const Matrix At = A.transpose();
    Matrix C = sample.Symmetric(order);
    const Matrix expected = C + 2 * NaiveProduct(A, At);
    AddSymmetricProduct(At.transpose(), A.transpose(), C, 2);
    CHECK(RelativeError(C, expected) < 1e-14);
    CHECK(C == C.transpose());
  }
}

TEST_CASE("results depend neither on the thread nor on the addresses") {
  for (const Index n : {5, 12, 70}) {
    const Matrix A = Sampler(5).Dense(n, n), expected = Product(A, Inverse(A));
    Matrix shifted(n + 1, n), actual;
    shifted.bottomRows(n) = A;
    std::thread([&] { actual = Product(shifted.bottomRows(n), Inverse(A)); }).join();
    CHECK(actual == expected);
  }
}

TEST_CASE("a congruence is exactly symmetric") {
  Sampler sample(6);
  for (const Index n : {1, 4, 11, 140}) {
    const Matrix T = sample.Dense(n, n + 3), X = sample.Symmetric(n + 3);
    Matrix C = sample.Symmetric(n);
    const Matrix expected = C - NaiveProduct(NaiveProduct(T, X), T.transpose());
    AddCongruence(T, X, C, -1);
    CHECK(RelativeError(C, expected) < 1e-14);
    CHECK(C == C.transpose());
  }
}

TEST_CASE("linear systems are solved, or found singular, in any units") {
  Sampler sample(7);
  for (const Index n : {1, 2, 3, 4, 5, 9, 16, 33, 70, 165}) {
    CAPTURE(n);
    const Matrix rows = sample.Units(n), cols = sample.Units(n);
    const Matrix A = sample.Orthogonal(n), X = sample.Dense(n, 5);
    Matrix B = Product(rows, A, X);
    REQUIRE(SolveInPlace(Product(rows, A, cols), B));
    CHECK(RelativeError(Product(cols, B), X) < 1e-11);

    const Matrix singular = Product(sample.Dense(n, n - 1), sample.Dense(n - 1, n));
    CHECK_FALSE(SolveInPlace(Product(rows, singular, cols), B));
  }
  Matrix B = Eye(3);
  CHECK_FALSE(SolveInPlace(FromRows({{0.1, 0.3, 0}, {0, 1, 1}, {0.3, 0.9, 0}}), B));
  CHECK_FALSE(SolveInPlace(Matrix(Eye(3) * std::nan("")), B));
  CHECK(SolveInPlace(FromRows({{1, 1e30, 0}, {0, 1, 1e30}, {0, 0, 1}}), B));
  CHECK(Inverse(FromRows({{1, 1}, {1, 1 + 1e-12}}))(1, 1) == Approx(1e12).epsilon(1e-3));
}

TEST_CASE("definiteness does not depend on units") {
  Sampler sample(8);
  for (const Index n : {1, 2, 6, 40}) {
    const Matrix D = sample.Units(n), M = Congruence(D, sample.Definite(n));
    CHECK(IsDefinite(M));
    CHECK_FALSE(IsDefinite(M, -1));
    CHECK(IsDefinite(Matrix(-M), -1));
    CHECK_FALSE(IsDefinite(Congruence(D, sample.Semidefinite(n, n / 2))));
    CHECK_FALSE(IsDefinite(Matrix(M * std::nan(""))));
  }
  CHECK_FALSE(IsDefinite(FromRows({{1, 2}, {2, 1}})));
  CHECK(IsDefinite(Matrix()));
}

TEST_CASE("semidefinite matrices have a rank, a generalised inverse and a square root") {
  Sampler sample(9);
  for (const auto& [n, rank] : {std::pair{1, 0}, {2, 1}, {3, 3}, {6, 2}, {40, 17}, {40, 40}}) {
    CAPTURE(n, rank);
    const Matrix D = sample.Units(n), M = sample.Semidefinite(n, rank), A = Congruence(D, M);
    Matrix inverse = Eye(n);
    CHECK(SolveSemidefiniteInPlace(A, inverse) == rank);
    CHECK(RelativeError(Product(M, Product(D, inverse, D), M), M) < 1e-9);
    CHECK(RelativeError(Congruence(Product(Inverse(D), SquareRootFactor(A)), Eye(n)), M) < 1e-13);
  }
}

TEST_CASE("decompositions multiply back to the matrix") {
  Sampler sample(10);
  const Matrix S = sample.Symmetric(7);
  const auto [values, vectors] = DecomposeSymmetric(S);
  CHECK(RelativeError(Congruence(vectors, Matrix(values.asDiagonal())), S) < 1e-14);
  CHECK(std::is_sorted(values.begin(), values.end()));
  for (const Matrix& M : {sample.Dense(3, 8), sample.Dense(8, 3), Matrix(0, 2)}) {
    const auto svd = DecomposeSingular(M);
    CHECK(RelativeError(Product(svd.U, svd.values.asDiagonal(), svd.V.transpose()), M) < 1e-14);
  }
  CHECK(SpectralRadius(FromRows({{3, -4}, {4, 3}})) == Approx(5));
  CHECK(SpectralRadius(Matrix()) == 0);
  CHECK(std::isinf(SpectralRadius(Scalar(std::nan("")))));
  CHECK_THROWS_AS(DecomposeSymmetric(Scalar(std::nan(""))), SolveError);
}

}  // namespace
}  // namespace lqgame::testing
