// CSDP solves  minimise aᵀy  subject to  Σ yᵢ Aᵢ − C ⪰ 0,  and counts everything from 1.
//
// Its usual entry, easy_sdp, prints, obeys a file param.csdp in the working folder, and ends the
// process on a malformed problem or a failed allocation. So this file calls the routine under it,
// with parameters and storage of its own.
#include "convex/semidefinite_program.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>

#include "convex/csdp.h"
#include "lqgame/error.h"
#include "lqgame/interrupt.h"

namespace lqgame {
namespace {

/// A little above what round-off allows on a well-scaled program.
constexpr double kSolverTolerance = 1e-10;

/// CSDP's defaults, but for the tolerance, and for the perturbation of C, which would leave the
/// answer slightly infeasible.
constexpr paramstruc kSolverParameters{.axtol = kSolverTolerance,
                                       .atytol = kSolverTolerance,
                                       .objtol = kSolverTolerance,
                                       .pinftol = 1e8,
                                       .dinftol = 1e8,
                                       .maxiter = 100,
                                       .minstepfrac = 0.90,
                                       .maxstepfrac = 0.97,
                                       .minstepp = 1e-8,
                                       .minstepd = 1e-8,
                                       .usexzgap = 1,
                                       .tweakgap = 0,
                                       .affine = 0,
                                       .perturbobj = 0,
                                       .fastmode = 0};
constexpr int kSilent = 0;

/// The slack and its multiplier start at this multiple of I. An interior-point method does best
/// from a start that dominates the answer.
constexpr double kStartSize = 100;

/// Owns all the memory that CSDP's structures point to.
class SolverStorage {
 public:
  explicit SolverStorage(const std::vector<Matrix>& shapes) {
    for (const Matrix& shape : shapes) sizes_.push_back(static_cast<int>(shape.rows()));
  }

  double* Numbers(Index count) { return numbers_.emplace_back(count + 1, 0.0).data(); }

  /// `diagonal` · I. A packed matrix holds only its upper triangle.
  blockmatrix Blocks(blockcat category = MATRIX, double diagonal = 0) {
    std::vector<blockrec>& blocks = blocks_.emplace_back(1);
    for (const int size : sizes_) {
      double* data = Numbers(Index{size} * size);
      Eigen::Map<Matrix>(data, size, size).diagonal().setConstant(diagonal);
      blocks.push_back({.data = {.mat = data}, .blockcategory = category, .blocksize = size});
    }
    return {.nblocks = static_cast<int>(sizes_.size()), .blocks = blocks.data()};
  }

  /// The entries of M that are not zero, row by row. Null if there are none.
  sparseblock* Entries(const Matrix& M, int block, bool upper_only) {
    std::vector<double>& values = numbers_.emplace_back(1);
    std::vector<int>&rows = indices_.emplace_back(1), &columns = indices_.emplace_back(1);
    const auto size = static_cast<int>(M.rows());
    for (int i = 0; i < size; ++i) {
      for (int j = upper_only ? i : 0; j < size; ++j) {
        if (M(i, j) == 0) continue;
        values.push_back(M(i, j));
        rows.push_back(i + 1);
        columns.push_back(j + 1);
      }
    }
    const int count = static_cast<int>(values.size()) - 1;
    if (count == 0) return nullptr;
    return &entries_.emplace_back(sparseblock{.entries = values.data(),
                                              .iindices = rows.data(),
                                              .jindices = columns.data(),
                                              .numentries = count,
                                              .blocknum = block,
                                              .blocksize = size});
  }

 private:
  std::vector<int> sizes_;
  // Growth at the end of a deque moves nothing.
  std::deque<std::vector<double>> numbers_;
  std::deque<std::vector<int>> indices_;
  std::deque<std::vector<blockrec>> blocks_;
  std::deque<sparseblock> entries_;
};

/// A program in CSDP's terms.
struct SolverProblem {
  int order = 0;  ///< The sum of the sizes of the blocks.
  blockmatrix C{};
  double* a = nullptr;
  std::vector<constraintmatrix> constraints;  ///< For each unknown, the list of its blocks.
  std::vector<sparseblock*> by_block;         ///< For each block, the list of its unknowns.
  constraintmatrix fill{};                    ///< Where the slack may be non-zero: everywhere.
};

ProgramValue RequireFinite(ProgramValue value) {
  bool finite = std::isfinite(value.objective);
  for (const Matrix& M : value.inequalities) finite = finite && M.allFinite();
  if (!finite) throw SolveError(Status::kNotConverged, "the semidefinite program overflows");
  return value;
}

SolverProblem Transcribe(int unknowns, const std::function<ProgramValue(const Vector&)>& program,
                         const ProgramValue& origin, SolverStorage& storage) {
  SolverProblem problem{.C = storage.Blocks(), .a = storage.Numbers(unknowns)};
  const int blocks = problem.C.nblocks;
  problem.constraints.resize(unknowns + 1);
  problem.by_block.resize(blocks + 1);
  // The lists ascend, and grow at their heads.
  for (int b = blocks; b >= 1; --b) {
    const Matrix& constant = origin.inequalities[b - 1];
    const Index size = constant.rows();
    problem.order += static_cast<int>(size);
    Eigen::Map<Matrix>(problem.C.blocks[b].data.mat, size, size) =
        -Matrix(constant.selfadjointView<Eigen::Upper>());
    sparseblock* everywhere = storage.Entries(Matrix::Ones(size, size), b, false);
    everywhere->next = problem.fill.blocks;
    problem.fill.blocks = everywhere;
  }
  for (int i = unknowns; i >= 1; --i) {
    const ProgramValue unit = RequireFinite(program(Vector::Unit(unknowns, i - 1)));
    problem.a[i] = unit.objective - origin.objective;
    for (int b = blocks; b >= 1; --b) {
      sparseblock* entries =
          storage.Entries(unit.inequalities[b - 1] - origin.inequalities[b - 1], b, true);
      if (entries == nullptr) continue;
      // Entry by entry it costs count² against each other unknown, and as a dense block, size³.
      const double count = entries->numentries, size = entries->blocksize;
      entries->issparse = unknowns * count * count < size * size * size / 8 ? 1 : 0;
      entries->constraintnum = i;
      entries->next = problem.constraints[i].blocks;
      entries->nextbyblock = problem.by_block[b];
      problem.constraints[i].blocks = problem.by_block[b] = entries;
    }
    if (problem.constraints[i].blocks == nullptr) {
      throw SolveError(Status::kNotConverged, "an unknown of the program is in no inequality");
    }
  }
  return problem;
}

}  // namespace

ProgramSolution SolveSemidefiniteProgram(
    Index unknowns, const std::function<ProgramValue(const Vector&)>& program) {
  const int k = static_cast<int>(unknowns);
  const ProgramValue origin = RequireFinite(program(Vector::Zero(k)));
  SolverStorage storage(origin.inequalities);
  SolverProblem problem = Transcribe(k, program, origin, storage);

  const auto matrix = [&] { return storage.Blocks(); };
  const auto packed = [&] { return storage.Blocks(PACKEDMATRIX); };
  const auto vector = [&] { return storage.Numbers(std::max(k, problem.order)); };
  const blockmatrix X = storage.Blocks(MATRIX, kStartSize), Z = storage.Blocks(MATRIX, kStartSize);
  double *y = vector(), *schur_complement = storage.Numbers((unknowns + 1) * (unknowns + 1));
  double bound = 0, objective = 0;
  {
    // CSDP keeps the work space of its Schur complement in a static variable.
    static std::mutex turn;
    const std::scoped_lock lock(turn);
    CheckInterrupt();
    sdp(problem.order, k, problem.C, problem.a, origin.objective, problem.constraints.data(),
        problem.by_block.data(), problem.fill, X, y, Z, packed(), packed(), &bound, &objective,
        matrix(), matrix(), matrix(), vector(), vector(), vector(), vector(), vector(), vector(),
        vector(), vector(), vector(), packed(), vector(), packed(), matrix(), schur_complement,
        vector(), matrix(), matrix(), vector(), vector(), vector(), kSilent, kSolverParameters);
  }
  CheckInterrupt();

  double* reached = vector();
  op_a(k, problem.constraints.data(), X, reached);
  for (int i = 1; i <= k; ++i) bound -= std::abs((problem.a[i] - reached[i]) * y[i]);
  return {Eigen::Map<const Vector>(y + 1, k), bound};
}

Matrix Unknowns::Symmetric(Index size) {
  Matrix M(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i <= j; ++i) M(i, j) = M(j, i) = *next_++;
  }
  return M;
}

Matrix Unknowns::General(Index rows, Index cols) {
  const Eigen::Map<const Matrix> M(next_, rows, cols);
  next_ += M.size();
  return M;
}

}  // namespace lqgame
