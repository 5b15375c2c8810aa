
#include "numerics/lyapunov.h"

#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "matrices.h"
#include "support/catch.h"

namespace lqgame::testing {
namespace {

Matrix Jordan(Index n, double eigenvalue, double coupling = 1) {
  Matrix A = eigenvalue * Eye(n);
  for (Index i = 1; i < n; ++i) A(i - 1, i) = coupling;
  return A;
}

Matrix Rotation(double angle) {
  return FromRows({{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}});
}

Matrix Solved(const Matrix& A, const Matrix& Q) {
  const std::optional<Matrix> X = SolveLyapunov(A, Q);
  REQUIRE(X.has_value());
  return *X;
}

TEST_CASE("Lyapunov equations with a known indefinite solution are solved in any units") {
  Sampler sample(1);
  for (const Index n : {1, 2, 5, 12, 40}) {
    for (const double distance : {0.5, 1e-3, 1e-8}) {
      CAPTURE(n, distance);
      const Matrix A = sample.WithRadius(n, 1 - distance), X = sample.Symmetric(n);
      const Matrix D = sample.Units(n), Q = X - Congruence(A, X);
      const Matrix scaled = Solved(Product(D, A, Inverse(D)), Congruence(D, Q));
      CHECK(RelativeError(Congruence(Inverse(D), scaled), X) < 1e-14 / distance);
    }
  }
}

TEST_CASE("a Jordan block near the unit circle gives its closed form") {
  for (const double distance : {1e-2, 1e-5, 1e-8}) {
    const double a = 1 - distance, g = 1 / ((1 - a) * (1 + a));
    const Matrix X = Solved(Jordan(2, a), FromRows({{0, 0}, {0, 1}}));
    CHECK(X(1, 1) == Approx(g).epsilon(1e-15 / distance));
    CHECK(X(0, 1) == Approx(a * g * g).epsilon(1e-15 / distance));
    CHECK(X(0, 0) == Approx((1 + a * a) * g * g * g).epsilon(1e-15 / distance));
  }
}

TEST_CASE("the residual is of round-off size where squaring is inaccurate") {
  Sampler sample(2);
  for (const auto& [n, distance] : {std::pair{2, 1e-6}, {3, 1e-3}, {4, 1e-2}, {8, 0.1}}) {
    CAPTURE(n);
    const Matrix U = sample.Orthogonal(n), A = Product(U, Jordan(n, 1 - distance), U.transpose());
    const Matrix X = Solved(A, Eye(n));
    CHECK(RelativeError(Congruence(A, X) + Eye(n), X) < 1e-14);
    CHECK(RelativeError(X, Congruence(U, Solved(Jordan(n, 1 - distance), Eye(n)))) < 1e-2);
  }
}

TEST_CASE("there is no Lyapunov solution unless A is stable") {
  const Matrix U = Sampler(3).Orthogonal(3);
  for (const Matrix& A : {Scalar(1), Scalar(-1.5), Rotation(0.3), Jordan(2, 1),
                          Product(U, Jordan(3, 1), U.transpose()), Scalar(std::nan(""))}) {
    CHECK_FALSE(SolveLyapunov(A, Eye(A.rows())));
    CHECK_FALSE(SolveLyapunov(A, Matrix::Zero(A.rows(), A.rows())));
  }
  CHECK_FALSE(SolveLyapunov(Scalar(0.5), Scalar(std::nan(""))));
  CHECK(Solved(Matrix(), Matrix()).size() == 0);
  CHECK_THROWS_AS(SolveLyapunov(Eye(2), Eye(3)), InputError);
}

TEST_CASE("the series meets its tolerance in the units of each variable") {
  Sampler sample(4);
  for (const double tolerance : {1e-3, 1e-9}) {
    Matrix A = Matrix::Zero(12, 12), Q = A;
    A.topLeftCorner(4, 4) = sample.WithRadius(4, 0.5);
    A.block(0, 4, 4, 6) = sample.Dense(4, 6);
    A.block(4, 4, 6, 6) = sample.WithRadius(6, 0.999);
    Q.topLeftCorner(10, 10) = sample.Symmetric(10);
    Q.diagonal().setZero();
    const Matrix D = sample.Units(12);
    Matrix X = Congruence(D, Q);
    REQUIRE(SumLyapunovSeries(Product(D, A, Inverse(D)), X, tolerance, 30));
    CHECK(RelativeError(Congruence(Inverse(D), X), Solved(A, Q)) < tolerance);
  }
  Matrix X = FromRows({{0, 1}, {1, 0}});
  REQUIRE(SumLyapunovSeries(Matrix(0.9 * Eye(2)), X, 1e-6, 30));
  CHECK(X(0, 1) == Approx(1 / 0.19).epsilon(1e-6));
}

TEST_CASE("a large series meets its tolerance too, in any units") {
  Sampler sample(5);
  for (const double radius : {0.3, 0.6, 0.8, 0.99}) {
    const Matrix A = sample.WithRadius(30, radius), Q = sample.Definite(30), D = sample.Units(30);
    const Matrix exact = Solved(A, Q);
    for (double tolerance = 0.1; tolerance > 1e-12; tolerance /= 10) {
      CAPTURE(radius, tolerance);
      Matrix X = Congruence(D, Q);
      REQUIRE(SumLyapunovSeries(Product(D, A, Inverse(D)), X, tolerance, 30));
      CHECK(RelativeError(Congruence(Inverse(D), X), exact) < tolerance);
    }
  }
}

TEST_CASE("a guess at a Lyapunov solution is never trusted") {
  Sampler sample(6);
  const Matrix A = sample.WithRadius(26, 0.9), X = sample.Symmetric(26), Q = X - Congruence(A, X);
  const Matrix error = sample.Symmetric(26);
  for (const Matrix& guess : {X, Matrix(X + 1e-11 * error), Matrix(X + 1e-3 * error), Eye(3),
                              Matrix(1e30 * X), Matrix(std::nan("") * X)}) {
    CHECK(RelativeError(numerics::SolveLyapunovFrom(A, Q, guess).value_or(error), X) < 1e-13);
  }
  // This guess has no residual at all.
  const Matrix unstable = 2 * A;
  CHECK_FALSE(numerics::SolveLyapunovFrom(unstable, X - Congruence(unstable, X), X));
}

TEST_CASE("the series stops at the given number of doublings") {
  Matrix X = Scalar(1);
  CHECK_FALSE(SumLyapunovSeries(Scalar(1), X, 1e-3, 5));
  CHECK(X(0, 0) == 32);
  X.setZero();
  CHECK(SumLyapunovSeries(Scalar(0.9), X, 1e-3, 0));
}

TEST_CASE("modes out of reach are named with their states") {
  const auto describe = [](const Matrix& A, const Matrix& B) {
    std::string text;
    for (const Mode& mode : UnstabilizableModes(A, B)) text += ToString(mode) + ";";
    return text;
  };
  const Matrix position = FromRows({{1}, {0}}), velocity = FromRows({{0}, {1}});
  CHECK(describe(Jordan(2, 1, 0.1), position) == "eigenvalue 1 (state 2);");
  CHECK(describe(Jordan(2, 1, 0.1), velocity).empty());
  CHECK(describe(Jordan(2, 1, 1e-30), 1e-30 * velocity).empty());
  CHECK(describe(1.2 * Eye(2), position + velocity) == "eigenvalue 1.2 (states 1, 2);");
  CHECK(describe(FromRows({{2, 0}, {0, 2 + 1e-10}}), position + velocity).empty());
  CHECK(describe(FromRows({{2, 0}, {0, 1 - 1e-10}}), position).empty());
  CHECK(describe(FromRows({{0, -2}, {2, 0}}), Matrix(2, 0)) == "eigenvalue 0 ± 2i (states 1, 2);");
  CHECK(describe(Rotation(0.3), 0 * position) == "eigenvalue 0.955336 ± 0.29552i (states 1, 2);");
}

TEST_CASE("stabilisability does not depend on coordinates or units") {
  Sampler sample(5);
  for (int trial = 0; trial < 60; ++trial) {
    const Index reached = 1 + trial % 5, hidden = 1 + trial % 3, n = reached + hidden;
    const Index m = 1 + trial % 2;
    const Matrix T = Product(sample.Units(n), trial % 4 == 0 ? Eye(n) : sample.Orthogonal(n));
    Matrix A = sample.Dense(n, n), B = Product(sample.Dense(n, m), sample.Units(m));
    A.topLeftCorner(reached, reached) = sample.WithRadius(reached, 1.3);
    A.bottomLeftCorner(hidden, reached).setZero();
    const auto modes = [&](double eigenvalue) {
      A.bottomRightCorner(hidden, hidden) = Jordan(hidden, eigenvalue);
      return UnstabilizableModes(Product(T, A, Inverse(T)), Product(T, B));
    };
    CAPTURE(trial);
    CHECK(modes(1).empty());
    B.bottomRows(hidden).setZero();
    CHECK(modes(1 - 1e-9).empty());
    const std::vector<Mode> found = modes(1);
    CHECK(found.size() == 1);
    for (const Mode& mode : found) CHECK(std::abs(mode.eigenvalue - 1.0) < 1e-10);
  }
}

}  // namespace
}  // namespace lqgame::testing
