// Semidefinite programs, solved by CSDP (Borchers, "CSDP, a C library for semidefinite
// programming", Optimization Methods and Software 11, 1999).
#pragma once

#include <functional>
#include <vector>

#include "lqgame/matrix.h"

namespace lqgame {

/// What a program makes of one vector of unknowns.
struct ProgramValue {
  double objective = 0;
  /// Each must be positive semidefinite. Only its upper triangle is read.
  std::vector<Matrix> inequalities;
};

struct ProgramSolution {
  Vector unknowns;
  /// The dual objective, less what the dual's residual is worth at `unknowns`. It is no proof: it
  /// can exceed the optimum if the solver has stalled far from it.
  double lower_bound = 0;
};

/// Minimises the objective of `program`, which must be affine, with data and answer of about unit
/// size, and with no combination of the unknowns that leaves every inequality unchanged. Returns
/// the best iterate, however far it got: the caller judges it. Throws SolveError on data that are
/// not finite. It prints nothing and reads no file. Threads take turns at it.
ProgramSolution SolveSemidefiniteProgram(Index unknowns,
                                         const std::function<ProgramValue(const Vector&)>& program);

/// Hands out consecutive unknowns as matrices.
class Unknowns {
 public:
  explicit Unknowns(const Vector& values) : next_(values.data()) {}

  static Index InSymmetric(Index size) { return size * (size + 1) / 2; }

  Matrix Symmetric(Index size);
  Matrix General(Index rows, Index cols);

 private:
  const double* next_;
};

}  // namespace lqgame
