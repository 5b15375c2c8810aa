// Riccati and Lyapunov equations, by lqgame and by SLICOT. SLICOT's workspace is allocated outside
// the timed loop; lqgame's allocations and its verification are inside.
#include "lqgame/equations.h"

#include <stdexcept>

#include "measure.h"

extern "C" {
void sb02od_(const char* dico, const char* jobb, const char* fact, const char* uplo,
             const char* jobl, const char* sort, const int* n, const int* m, const int* p,
             double* A, const int* lda, double* B, const int* ldb, double* Q, const int* ldq,
             double* R, const int* ldr, double* L, const int* ldl, double* rcond, double* X,
             const int* ldx, double* alfar, double* alfai, double* beta, double* S, const int* lds,
             double* T, const int* ldt, double* U, const int* ldu, const double* tol, int* iwork,
             double* dwork, const int* ldwork, int* bwork, int* info, size_t, size_t, size_t,
             size_t, size_t, size_t);
void sb03md_(const char* dico, const char* job, const char* fact, const char* trana, const int* n,
             double* A, const int* lda, double* U, const int* ldu, double* C, const int* ldc,
             double* scale, double* sep, double* ferr, double* wr, double* wi, int* iwork,
             double* dwork, const int* ldwork, int* info, size_t, size_t, size_t, size_t);
}

namespace lqgame::benchmarks {
namespace {

Matrix TimeSb02od(benchmark::State& state, Matrix A, Matrix B, Matrix Q, Matrix R) {
  const int n = A.rows(), m = B.cols(), order = 2 * n, rows = order + m, size = 128 * rows + 4200;
  Matrix X(n, n), S(rows, rows), T(rows, order), U(order, order), N = Matrix::Zero(n, m);
  Vector real(order), imaginary(order), beta(order), work(size);
  std::vector<int> integers(rows), flags(order);
  const double default_tolerance = 0;
  double rcond = 0;
  int info = 0;
  for ([[maybe_unused]] auto _ : state) {
    sb02od_("D", "B", "N", "U", "Z", "S", &n, &m, &n, A.data(), &n, B.data(), &n, Q.data(), &n,
            R.data(), &m, N.data(), &n, &rcond, X.data(), &n, real.data(), imaginary.data(),
            beta.data(), S.data(), &rows, T.data(), &rows, U.data(), &order, &default_tolerance,
            integers.data(), work.data(), &size, flags.data(), &info, 1, 1, 1, 1, 1, 1);
  }
  if (info != 0) throw std::runtime_error("SB02OD failed with code " + std::to_string(info));
  return X;
}

Matrix TimeSb03md(benchmark::State& state, const Matrix& A, const Matrix& Q) {
  const int n = A.rows(), size = 2 * n * n + 128 * n + 4200;
  Matrix schur(n, n), U(n, n), X(n, n);
  Vector real(n), imaginary(n), work(size);
  double scale = 1, separation = 0, error = 0;
  int unused = 0, info = 0;
  for ([[maybe_unused]] auto _ : state) {
    schur = A;
    X = -Q;
    sb03md_("D", "X", "N", "T", &n, schur.data(), &n, U.data(), &n, X.data(), &n, &scale,
            &separation, &error, real.data(), imaginary.data(), &unused, work.data(), &size, &info,
            1, 1, 1, 1);
  }
  if (info != 0) throw std::runtime_error("SB03MD failed with code " + std::to_string(info));
  return X / scale;
}

}  // namespace

void MeasureRiccati(benchmark::State& state, const std::filesystem::path& folder,
                    const std::string& solver) {
  const Matrix A = ReadMatrix(folder / "A"), B = ReadMatrix(folder / "B");
  const Matrix Q = ReadMatrix(folder / "Q"), R = ReadMatrix(folder / "R");
  if (solver == "slicot") return WriteMatrix(TimeSb02od(state, A, B, Q, R), folder / "X");
  RiccatiSolution solution;
  for ([[maybe_unused]] auto _ : state) solution = SolveRiccati(A, B, Q, R);
  if (!solution) throw std::runtime_error(solution.failure);
  WriteMatrix(solution.P, folder / "X");
}

void MeasureLyapunov(benchmark::State& state, const std::filesystem::path& folder,
                     const std::string& solver) {
  const Matrix A = ReadMatrix(folder / "A"), Q = ReadMatrix(folder / "Q");
  if (solver == "slicot") return WriteMatrix(TimeSb03md(state, A, Q), folder / "X");
  std::optional<Matrix> X;
  for ([[maybe_unused]] auto _ : state) X = SolveLyapunov(A, Q);
  if (!X) throw std::runtime_error("SolveLyapunov found no solution");
  WriteMatrix(*X, folder / "X");
}

}  // namespace lqgame::benchmarks
