// The LAPACK routines in use, by their Fortran names so that any implementation links. The
// trailing size_t arguments are the lengths of the character arguments.
#pragma once

#include <complex>
#include <cstddef>

extern "C" {

void dgetrf_(const int* m, const int* n, double* A, const int* lda, int* pivots, int* info);
void dgetrs_(const char* trans, const int* n, const int* nrhs, const double* A, const int* lda,
             const int* pivots, double* B, const int* ldb, int* info, std::size_t);
void dpotrf_(const char* uplo, const int* n, double* A, const int* lda, int* info, std::size_t);
void dpotrs_(const char* uplo, const int* n, const int* nrhs, const double* A, const int* lda,
             double* B, const int* ldb, int* info, std::size_t);
void dpstrf_(const char* uplo, const int* n, double* A, const int* lda, int* pivots, int* rank,
             const double* tolerance, double* work, int* info, std::size_t);
void dgeqrf_(const int* m, const int* n, double* A, const int* lda, double* tau, double* work,
             const int* lwork, int* info);
void dormqr_(const char* side, const char* trans, const int* m, const int* n, const int* k,
             double* A, const int* lda, const double* tau, double* C, const int* ldc, double* work,
             const int* lwork, int* info, std::size_t, std::size_t);
void dsyev_(const char* jobz, const char* uplo, const int* n, double* A, const int* lda,
            double* values, double* work, const int* lwork, int* info, std::size_t, std::size_t);
void dgesvd_(const char* jobu, const char* jobvt, const int* m, const int* n, double* A,
             const int* lda, double* values, double* U, const int* ldu, double* Vt, const int* ldvt,
             double* work, const int* lwork, int* info, std::size_t, std::size_t);
void dgebal_(const char* job, const int* n, double* A, const int* lda, int* low, int* high,
             double* scale, int* info, std::size_t);
void dgeev_(const char* jobvl, const char* jobvr, const int* n, double* A, const int* lda,
            double* real, double* imaginary, double* left, const int* ldvl, double* right,
            const int* ldvr, double* work, const int* lwork, int* info, std::size_t, std::size_t);
void zgees_(const char* jobvs, const char* sort, int (*select)(const std::complex<double>*),
            const int* n, std::complex<double>* A, const int* lda, int* selected,
            std::complex<double>* values, std::complex<double>* U, const int* ldu,
            std::complex<double>* work, const int* lwork, double* rwork, int* bwork, int* info,
            std::size_t, std::size_t);
void dgges_(const char* jobvsl, const char* jobvsr, const char* sort,
            int (*select)(const double*, const double*, const double*), const int* n, double* A,
            const int* lda, double* B, const int* ldb, int* selected, double* alpha_real,
            double* alpha_imaginary, double* beta, double* Q, const int* ldq, double* Z,
            const int* ldz, double* work, const int* lwork, int* bwork, int* info, std::size_t,
            std::size_t, std::size_t);

}  // extern "C"

namespace lqgame::numerics {

/// Enough workspace for the blocked algorithm of any routine above, on matrices of up to n rows
/// and columns.
inline int WorkspaceSize(int n) { return 72 * n + (n > 32 ? 4200 : 16); }

}  // namespace lqgame::numerics
