// The two routines of CSDP 6 that are called. Its own declarations.h cannot be included beside
// Eigen, because it declares BLAS without prototypes.
#pragma once

#include <csdp/blockmat.h>
#include <csdp/parameters.h>

extern "C" {

/// Starts from (X, y, Z), and leaves its best iterate there.
int sdp(int n, int k, blockmatrix C, double* a, double constant_offset,
        constraintmatrix* constraints, sparseblock** byblocks, constraintmatrix fill, blockmatrix X,
        double* y, blockmatrix Z, blockmatrix cholxinv, blockmatrix cholzinv, double* pobj,
        double* dobj, blockmatrix work1, blockmatrix work2, blockmatrix work3, double* workvec1,
        double* workvec2, double* workvec3, double* workvec4, double* workvec5, double* workvec6,
        double* workvec7, double* workvec8, double* diagO, blockmatrix bestx, double* besty,
        blockmatrix bestz, blockmatrix Zi, double* O, double* rhs, blockmatrix dZ, blockmatrix dX,
        double* dy, double* dy1, double* Fp, int printlevel, paramstruc parameters);

/// resultᵢ = tr(Aᵢ X).
void op_a(int k, constraintmatrix* constraints, blockmatrix X, double* result);
}
