
#include "numerics/riccati.h"
#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "matrices.h"
#include "support/catch.h"

namespace lqgame::testing {
namespace {

using numerics::RiccatiEquation;

RiccatiEquation Equation(const Matrix& A, const Matrix& B, const Matrix& Q, const Matrix& R) {
  return {A, B, Q, R, Matrix::Zero(B.rows(), B.cols())};
}

RiccatiEquation ScalarEquation(double a, double b, double q, double r) {
  return Equation(Scalar(a), Scalar(b), Scalar(q), Scalar(r));
}

/// Solves the equation in the variables given by x = T x' and u = S u', and returns P for x.
RiccatiSolution SolveIn(const RiccatiEquation& e, const Matrix& T, const Matrix& S) {
  const Matrix inverse = Inverse(T);
  RiccatiSolution solution = SolveRiccati(
      Product(inverse, e.A, T), Product(inverse, e.B, S), Congruence(T.transpose(), e.Q),
      Congruence(S.transpose(), e.R), Product(T.transpose(), e.N, S));
  if (solution) {
    solution.P = Congruence(inverse.transpose(), solution.P);
    solution.K = Product(S, solution.K, inverse);
  }
  return solution;
}

/// The outcomes in the given units and in three seeded others.
std::vector<RiccatiSolution> SolveInManyUnits(const RiccatiEquation& e) {
  Sampler sample(1);
  const Index n = e.B.rows(), m = e.B.cols();
  std::vector<RiccatiSolution> solutions = {SolveIn(e, Eye(n), Eye(m))};
  for (int trial = 0; trial < 3; ++trial) {
    const Matrix T = sample.Units(n);
    solutions.push_back(SolveIn(e, T, sample.Units(m)));
  }
  return solutions;
}

void CheckSolution(const RiccatiEquation& e, const Matrix& P, double tolerance) {
  for (const RiccatiSolution& solution : SolveInManyUnits(e)) {
    CHECK(solution.failure == "");
    if (!solution) continue;
    CHECK(RelativeError(solution.P, P) <= tolerance);
    CHECK(SpectralRadius(e.A + Product(e.B, solution.K)) < 1);
  }
}

void CheckRefusal(const RiccatiEquation& e, const std::string& reason = "") {
  for (const RiccatiSolution& solution : SolveInManyUnits(e)) {
    CHECK_FALSE(solution);
    CHECK_THAT(solution.failure, Catch::Contains(reason));
    CHECK(solution.P.size() == 0);
  }
}

/// The equation that a given P and gain K solve, with the closed loop and curvature given.
RiccatiEquation WithSolution(const Matrix& P, const Matrix& K, const Matrix& B, const Matrix& loop,
                             const Matrix& curvature) {
  const Matrix A = loop - Product(B, K);
  return {A, B, P - Congruence(A.transpose(), P) + Congruence(K.transpose(), curvature),
          curvature - Congruence(B.transpose(), P),
          -Product(K.transpose(), curvature) - Product(A.transpose(), P, B)};
}

TEST_CASE("scalar equations give the stabilising root, for weights from 1e-8 to 1e12") {
  for (const double a : {0.0, 0.5, 1.0, -3.0}) {
    for (const double q : {1e-8, 1.0, 1e12}) {
      for (const double r : {0.0, 1e-8, 1.0, 1e12}) {
        CAPTURE(a, q, r);
        const double half = (q + r * (a * a - 1)) / 2, root = std::sqrt(half * half + q * r);
        const double p = half > 0 ? half + root : q * r / (root - half);
        const double distance = 1 - std::abs(a) * r / (r + p);
        CheckSolution(ScalarEquation(a, 1, q, r), Scalar(p), 1e-14 / distance);
      }
    }
  }
}

// These families are from Benner, Laub and Mehrmann's collection DAREX.
TEST_CASE("benchmark equations with closed forms are solved") {
  const Matrix shift = FromRows({{0, 1}, {0, 0}}), last = FromRows({{0}, {1}});
  SECTION("singular R") {
    const Matrix A = FromRows({{2, -1}, {1, 0}}), Q = FromRows({{0, 0}, {0, 1}});
    CheckSolution(Equation(A, FromRows({{1}, {0}}), Q, Scalar(0)), Eye(2), 1e-14);
  }
  SECTION("singular A") {
    const Matrix Q = FromRows({{1, 2}, {2, 4}}), P = FromRows({{1, 2}, {2, 2 + std::sqrt(5)}});
    CheckSolution(Equation(shift, last, Q, Scalar(1)), P, 1e-14);
  }
  SECTION("nearly unstabilisable") {
    const Matrix A = FromRows({{4, 3}, {-4.5, -3.5}}), Q = FromRows({{9, 6}, {6, 4}});
    for (const double r : {1.0, 1e6}) {
      const Matrix P = (1 + std::sqrt(1 + 4 * r)) / 2 * Q;
      CheckSolution(Equation(A, FromRows({{1}, {-1}}), Q, Scalar(r)), P, 1e-13 * std::sqrt(r));
    }
  }
  SECTION("badly scaled A") {
    const Matrix P = FromRows({{1, 0}, {0, 1 + 1e12}});
    CheckSolution(Equation(1e6 * shift, last, Eye(2), Scalar(1)), P, 1e-14);
  }
  SECTION("a long delay line") {
    const Index n = 30;
    Matrix A = Matrix::Zero(n, n);
    A.topRightCorner(n - 1, n - 1).setIdentity();
    const Matrix P = Vector::LinSpaced(n, 1, n).asDiagonal();
    for (const double r : {1.0, 1e-12, 0.0}) {
      CheckSolution(Equation(A, Eye(n).rightCols(1), Eye(n), Scalar(r)), P, 1e-13);
    }
  }
}

TEST_CASE("indefinite equations with cross terms and a known solution are solved") {
  Sampler sample(2);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const Index n = 1 + trial % 8, m = trial % 4;
    const double distance = trial % 3 == 0 ? 1e-3 : 0.3;
    const Matrix P = sample.Symmetric(n), K = sample.Dense(m, n), B = sample.Dense(n, m);
    Matrix curvature = Eye(m);
    if (m > 1) curvature(0, 0) = -2;
    const RiccatiEquation e = WithSolution(P, K, B, sample.WithRadius(n, 1 - distance), curvature);
    CheckSolution(e, P, 1e-12 / distance);
    CHECK(RelativeError(SolveIn(e, sample.Orthogonal(n), sample.Orthogonal(m)).P, P) < 1e-9);

    const numerics::BalancedRiccati balanced(e);
    const Matrix by_qz = SolveByQz(balanced.equation).P, D = balanced.states.asDiagonal();
    CHECK(RelativeError(Congruence(D, by_qz), P) < 1e-8);
  }
}

TEST_CASE("shifting slow poles keeps the solution, and saves doublings") {
  Sampler sample(7);
  for (const Index n : {1, 3, 8, 34}) {
    CAPTURE(n);
    const Matrix loop = 0.98 * Eye(n) + sample.WithRadius(n, 0.015), P = sample.Definite(n);
    const Matrix B = 0.01 * sample.Dense(n, 2), K = 0.1 * sample.Dense(2, n);
    const RiccatiEquation e = WithSolution(P, K, B, loop, 10 * Eye(2));
    const auto doublings = [&](const RiccatiEquation& equation) {
      int count = 0;
      const auto found = SolveByDoubling(equation, [&](const Matrix&) { return ++count > 0; });
      CHECK(RelativeError(found.value_or(Eye(n)), P) < 1e-11);
      return count;
    };
    CHECK(doublings(ShiftSlowPoles(e).value_or(e)) <= doublings(e) - 4);
  }
  CHECK_FALSE(ShiftSlowPoles(ScalarEquation(0.5, 1, 1, 1)));
}

TEST_CASE("a pole where the shift is singular is solved without it") {
  for (const double offset : {0.0, 1e-15, 1e-12, 1e-8}) {
    const Matrix A = FromRows({{1 / 0.9 + offset, 0.1}, {0, 1}}), B = FromRows({{0}, {1}});
    const RiccatiEquation e = Equation(A, B, Eye(2), Eye(1));
    CheckSolution(e, SolveByDoubling(e).value_or(Eye(2)), 1e-12);
  }
}

TEST_CASE("an estimate is stabilising and near the solution, or else is the solution") {
  Sampler sample(8);
  for (int trial = 0; trial < 20; ++trial) {
    CAPTURE(trial);
    const Index n = 2 + 2 * trial;
    const double step = trial % 2 == 0 ? 1 : 0.05;
    const Matrix A = (1 - step) * Eye(n) + step * sample.WithRadius(n, 1.1);
    const Matrix B = step * sample.Dense(n, 2), Q = sample.Definite(n);
    const RiccatiSolution estimate = EstimateRiccati(A, B, Q, Eye(2));
    REQUIRE(estimate);
    CHECK(SpectralRadius(A + Product(B, estimate.K)) < 1);
    CHECK(RelativeError(estimate.P, SolveRiccati(A, B, Q, Eye(2)).P) < 0.1);
  }
  // The recursion stays at P = 0, which does not stabilise.
  CHECK(EstimateRiccati(Scalar(2), Scalar(1), Scalar(0), Scalar(1)).P(0, 0) == Approx(3));
  CHECK_FALSE(EstimateRiccati(Scalar(2), Scalar(0), Scalar(1), Scalar(1)));
}

TEST_CASE("an unstable mode that costs nothing is mirrored into the unit circle") {
  CheckSolution(ScalarEquation(2, 1, 0, 1), Scalar(3), 1e-14);
  CheckSolution(ScalarEquation(2, 1e-8, 0, 1e12), Scalar(3e28), 1e-14);
  CheckSolution(ScalarEquation(1 + 1e-8, 1, 0, 1), Scalar(2e-8), 1e-6);
  CheckSolution(ScalarEquation(0.5, 1, 0, 1), Scalar(0), 0);
  const Matrix A = FromRows({{0.5, 1}, {0, 2}}), B = FromRows({{1}, {1}});
  CheckSolution(Equation(A, B, 0 * A, Scalar(1)), FromRows({{0, 0}, {0, 3}}), 1e-14);
}

TEST_CASE("a double integrator is solved from deadbeat control to poles at the unit circle") {
  // The steady Kalman filter for white acceleration: the spectral
  // factorisation gives P₁₂² = q (P₁₁ + r) and P₁₁² = P₁₂ (P₁₁ + 2 r).
  const Matrix A = FromRows({{1, 0}, {1, 1}}), B = FromRows({{1}, {0}});
  for (int power = -24; power <= 32; power += 4) {
    CAPTURE(power);
    const double r = std::pow(10, power);
    for (const auto& s : SolveInManyUnits(Equation(A, B, FromRows({{0, 0}, {0, 1}}), Scalar(r)))) {
      REQUIRE(s.failure == "");
      const double tolerance = 1e-13 * (1 + std::pow(r, 0.25));
      CHECK(s.P(0, 1) * s.P(0, 1) == Approx(s.P(0, 0) + r).epsilon(tolerance));
      CHECK(s.P(0, 0) * s.P(0, 0) == Approx(s.P(0, 1) * (s.P(0, 0) + 2 * r)).epsilon(tolerance));
    }
  }
}

TEST_CASE("chains of integrators get Butterworth poles, however near to the unit circle") {
  // With ω²ⁿ r = 1 the first gain is ωⁿ and the last is ω / sin(π/2n), to first order in ω.
  for (const Index n : {3, 4, 5}) {
    Matrix A = Eye(n), Q = Matrix::Zero(n, n);
    A.diagonal(1).setOnes();
    Q(0, 0) = 1;
    for (const double omega : {1e-6, 1e-8}) {
      CAPTURE(n, omega);
      const Matrix R = Scalar(std::pow(omega, -2 * n));
      for (const auto& s : SolveInManyUnits(Equation(A, Eye(n).rightCols(1), Q, R))) {
        REQUIRE(s.failure == "");
        CHECK(-s.K(0, 0) / std::pow(omega, n) == Approx(1).epsilon(10 * omega));
        CHECK(-s.K(0, n - 1) * std::sin(M_PI / 2 / n) / omega == Approx(1).epsilon(10 * omega));
      }
    }
  }
}

TEST_CASE("a solution whose eigenvalues span twelve digits keeps its accuracy") {
  // Without a cost on the state every pole is mirrored, and the curvature is R det(A)².
  const Matrix U = Sampler(5).Orthogonal(4),
               poles = Eigen::Vector4d(60, -90, 130, 200).asDiagonal();
  const Matrix A = Product(U, poles, U.transpose()), B = U.rowwise().sum();
  for (const auto& s : SolveInManyUnits(Equation(A, B, 0 * A, Scalar(1)))) {
    REQUIRE(s.failure == "");
    const double trace = (A + Product(B, s.K)).trace();
    CHECK(trace == Approx(poles.diagonal().cwiseInverse().sum()).margin(1e-11));
  }
  CHECK(SolveRiccati(A, B, 0 * A, Scalar(1)).curvature(0, 0) ==
        Approx(std::pow(poles.diagonal().prod(), 2)).epsilon(1e-12));
}

TEST_CASE("twofold precision keeps what a double loses") {
  using numerics::Twofold;
  Sampler sample(6);
  for (const Index n : {1, 3, 9}) {
    const Matrix A = sample.Definite(n), X = sample.Dense(n, 2), dust = 1e-20 * sample.Dense(n, 2);
    const Twofold back = LeftDivide(A, Twofold(A) * (Twofold(X) + dust));
    CHECK(RelativeError((back - X).high, dust) < 1e-9);
  }
}

TEST_CASE("a large equation that is far from minimal has the solution of its minimal part") {
  Sampler sample(3);
  const Index n = 4, extra = 60;
  const Matrix A = sample.WithRadius(n, 1.1), B = sample.Dense(n, 2), Q = sample.Semidefinite(n, 1);
  const Matrix U = sample.Orthogonal(n + extra), zero = Matrix::Zero(extra, extra);
  Matrix large_A = BlockDiagonal({A, sample.WithRadius(extra, 0.99)}), large_B(n + extra, 2);
  large_A.bottomLeftCorner(extra, n) = sample.Dense(extra, n);
  large_B << B, sample.Dense(extra, 2);
  const RiccatiEquation large = Equation(large_A, large_B, BlockDiagonal({Q, zero}), Eye(2));
  const Matrix P = BlockDiagonal({SolveRiccati(A, B, Q, Eye(2)).P, zero});
  CheckSolution(large, P, 1e-12);
  CHECK(RelativeError(SolveIn(large, U, Eye(2)).P, P) < 1e-10);
}

TEST_CASE("the verdict changes where the pencil's eigenvalues reach the unit circle") {
  // With A ≥ 0 entry by entry, the gain from u to x peaks at frequency 0. Maximising |x|² − γ²u²
  // is bounded exactly when γ exceeds that peak.
  Sampler sample(4);
  for (const Index n : {1, 2, 3, 6}) {
    Matrix A = sample.Dense(n, n).cwiseAbs();
    A *= 0.95 / SpectralRadius(A);
    const Matrix B = sample.Dense(n, 1).cwiseAbs();
    const double peak = Product(Inverse(Eye(n) - A), B).squaredNorm();
    for (const double margin : {1e-1, 1e-4, 1e-7, 1e-10}) {
      CAPTURE(n, margin);
      for (const auto& s : SolveInManyUnits(Equation(A, B, -Eye(n), Scalar(peak * (1 + margin))))) {
        CHECK(s.failure == "");
      }
      CheckRefusal(Equation(A, B, -Eye(n), Scalar(peak * (1 - margin))), "unit circle");
    }
  }
}

TEST_CASE("equations without a stabilising solution are refused with the reason") {
  const Matrix rotation = FromRows({{0.6, -0.8}, {0.8, 0.6}}), first = FromRows({{1}, {0}});
  CheckRefusal(ScalarEquation(0.5, 1, -0.25, 1), "unit circle");
  CheckRefusal(ScalarEquation(1, 1, 0, 1), "unit circle");
  CheckRefusal(ScalarEquation(1, 0, 1, 1), "unit circle");
  CheckRefusal(Equation(rotation, first, 0 * Eye(2), Scalar(1)), "frequency 0.9273");
  CheckRefusal(Equation(FromRows({{1, 0}, {1, 1}}), first, 0 * Eye(2), Scalar(1)), "unit circle");
  CheckRefusal(Equation(2 * Eye(2), first, Eye(2), Scalar(1)), "unstable mode");
  CheckRefusal(Equation(Scalar(2), Matrix(1, 0), Scalar(1), Matrix()), "unstable mode");
  CheckRefusal(ScalarEquation(0.5, 0, 1, 0), "singular");
  CheckRefusal(ScalarEquation(0, 1, 1, -1), "singular");
  CheckRefusal(ScalarEquation(0.5, 1, std::nan(""), 1), "NaN");
  // A small part without a solution must not hide behind a large part that has one.
  CheckRefusal(Equation(0.5 * Eye(2), Eye(2), FromRows({{1e12, 0}, {0, -0.2501}}), Eye(2)));
  CHECK_THROWS_AS(SolveRiccati(Eye(2), first, Eye(2), Eye(2)), InputError);
}

TEST_CASE("verification rejects a solution that is not the stabilising one") {
  const RiccatiEquation e = ScalarEquation(2, 1, 0, 1);
  CHECK_THAT(RefineAndVerify(e, Scalar(0), 0).solution.failure, Catch::Contains("not stable"));
  CHECK(RefineAndVerify(e, Scalar(50), 0).solution.P(0, 0) == Approx(3).epsilon(1e-14));
}

}  // namespace
}  // namespace lqgame::testing
