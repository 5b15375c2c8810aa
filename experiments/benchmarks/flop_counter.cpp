// Stands between the library and BLAS's dgemm, to count its work without a counter in the library.
#include <dlfcn.h>

#include "measure.h"

namespace {
double flops = 0;
}

extern "C" int dgemm_(const char* A_form, const char* B_form, const int* m, const int* n,
                      const int* k, const double* alpha, const double* A, const int* lda,
                      const double* B, const int* ldb, const double* beta, double* C,
                      const int* ldc) {
  static const auto blas = reinterpret_cast<decltype(&dgemm_)>(dlsym(RTLD_NEXT, "dgemm_"));
  flops += 2.0 * *m * *n * *k;
  return blas(A_form, B_form, m, n, k, alpha, A, lda, B, ldb, beta, C, ldc);
}

namespace lqgame::benchmarks {

double DgemmFlops() { return flops; }

void MeasureDgemm(benchmark::State& state, int order) {
  const Matrix A = Matrix::Random(order, order);
  Matrix C = A;
  const double one = 1, zero = 0;
  for ([[maybe_unused]] auto _ : state) {
    dgemm_("N", "N", &order, &order, &order, &one, A.data(), &order, A.data(), &order, &zero,
           C.data(), &order);
  }
}

}  // namespace lqgame::benchmarks
