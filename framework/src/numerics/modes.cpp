// The modes that no input moves. A mode is reported only if a change of round-off size in A and B
// would put it exactly out of reach.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/equations.h"
#include "lqgame/error.h"
#include "numerics/decompositions.h"
#include "numerics/kernels.h"
#include "numerics/units.h"

namespace lqgame {
namespace {

using numerics::Eigensystem;

/// What counts as round-off, in the balanced units, after it has grown through a few steps.
constexpr double kRoundOff = 1e-12;

/// The share of the largest entry of an eigenvector below which a state takes no part in it.
constexpr double kLeastShare = 1e-6;

/// Rounding splits a Jordan block into eigenvalues that are at most about this far apart.
constexpr double kWidestCluster = 1e-2;

/// Changes units so that a chain of entries near 1 leads to every state that the inputs reach.
void Balance(Matrix& A, Matrix& B) {
  const Matrix couplings = numerics::Couplings(A);
  Vector reach = numerics::Spread(couplings, B.cwiseAbs().rowwise().sum());
  const auto invert = [](double x) { return x > 0 ? numerics::InversePowerOfTwo(x) : 0; };
  Vector scale = numerics::Spread(couplings.transpose(), reach.unaryExpr(invert));
  scale = scale.unaryExpr([&](double x) { return x > 0 ? 1 / invert(x) : 1; });
  A = scale.asDiagonal() * A * scale.cwiseInverse().asDiagonal();
  B = scale.asDiagonal() * B;
  for (Index j = 0; j < B.cols(); ++j) B.col(j) *= invert(B.col(j).cwiseAbs().maxCoeff());
}

/// An orthonormal basis that grows by Gram–Schmidt with pivoting. Unlike reflections, that keeps
/// exact zeros exact.
struct Basis {
  explicit Basis(Index n) : vectors(n, n) {}

  /// Removes from the columns of M their parts in the basis. Twice is enough.
  void Orthogonalise(Eigen::Ref<Matrix> M) const {
    for (int pass = 0; pass < 2; ++pass) {
      MultiplyAdd(vectors.leftCols(size), Product(vectors.leftCols(size).transpose(), M), M, -1);
    }
  }

  /// Takes in the longest candidate while it exceeds `tolerance`, and puts `map` times the new
  /// vector in its place.
  void Extend(Matrix candidates, const Matrix& map, double tolerance) {
    Orthogonalise(candidates);
    Index longest = 0;
    while (size < vectors.cols() && candidates.cols() > 0 &&
           candidates.colwise().norm().maxCoeff(&longest) > tolerance) {
      Orthogonalise(candidates.col(longest));
      const Vector next = candidates.col(longest).normalized();
      vectors.col(size++) = next;
      MultiplyAdd(next, Product(next.transpose(), candidates), candidates, -1);
      Multiply(map, next, candidates.col(longest));
      Orthogonalise(candidates.col(longest));
    }
  }

  Matrix vectors;
  Index size = 0;
};

/// Replaces each eigenvalue by the mean of those that round-off cannot tell from it. The mean of a
/// split Jordan block is accurate although its members are not.
std::vector<std::complex<double>> MergeClusters(const Eigensystem& system) {
  const Index n = std::ssize(system.values);
  Vector doubt(n);
  for (Index i = 0; i < n; ++i) {
    const double cosine = std::abs(system.left.col(i).dot(system.right.col(i)));
    doubt(i) = std::min(kRoundOff / cosine, kWidestCluster);
  }
  std::vector<std::complex<double>> means(n);
  for (Index i = 0; i < n; ++i) {
    double count = 0;
    for (Index j = 0; j < n; ++j) {
      if (std::abs(system.values[i] - system.values[j]) > std::min(doubt(i), doubt(j))) continue;
      means[i] += system.values[j];
      ++count;
    }
    means[i] /= count;
  }
  return means;
}

/// Adds the states of the left eigenvector `direction` to the mode with this eigenvalue.
void Record(std::complex<double> eigenvalue, const Vector& direction, std::vector<Mode>& modes) {
  auto mode = std::find_if(modes.begin(), modes.end(), [&](const Mode& known) {
    return std::abs(known.eigenvalue - eigenvalue) <= 1e-10 * std::abs(eigenvalue);
  });
  if (mode == modes.end()) mode = modes.insert(mode, {eigenvalue, {}});
  std::vector<Index>& states = mode->states;
  const double least = kLeastShare * direction.maxCoeff();
  for (Index i = 0; i < direction.size(); ++i) {
    const auto place = std::lower_bound(states.begin(), states.end(), i);
    if (direction(i) > least && (place == states.end() || *place != i)) states.insert(place, i);
  }
}

/// Records the unstable modes of A within the span of `basis` whose left eigenvectors B misses.
void RecordUnmoved(const Matrix& A, const Matrix& B, const Matrix& basis,
                   std::vector<Mode>& modes) {
  const Matrix part = Product(basis.transpose(), Product(A, basis));
  const Eigensystem system = numerics::DecomposeGeneral(part);
  const auto eigenvalues = MergeClusters(system);
  const Matrix real = Product(basis, Matrix(system.left.real()));
  const Matrix imaginary = Product(basis, Matrix(system.left.imag()));
  for (Index i = 0; i < basis.cols(); ++i) {
    std::complex<double> eigenvalue = eigenvalues[i];
    if (std::abs(eigenvalue.imag()) <= kRoundOff) eigenvalue.imag(0);
    if (std::abs(eigenvalue) < 1 - kRoundOff || eigenvalue.imag() < 0) continue;
    const double push = std::hypot(Product(B.transpose(), real.col(i)).norm(),
                                   Product(B.transpose(), imaginary.col(i)).norm());
    if (push > kRoundOff) continue;
    Record(eigenvalue, (real.col(i).cwiseAbs2() + imaginary.col(i).cwiseAbs2()).cwiseSqrt(), modes);
  }
}

}  // namespace

std::vector<Mode> UnstabilizableModes(const Matrix& A, const Matrix& B) {
  const Index n = A.rows();
  if (A.cols() != n || B.rows() != n || !A.allFinite() || !B.allFinite()) {
    throw InputError("stabilisability needs a finite square A, and a finite B with as many rows");
  }
  if (IsStable(A)) return {};
  Matrix balanced_A = A, balanced_B = B;
  Balance(balanced_A, balanced_B);

  const double radius = std::max(1.0, SpectralRadius(A));

  // The span of B, A B, A² B, … settles repeated eigenvalues and Jordan blocks.
  Basis basis(n);
  basis.Extend(balanced_B, balanced_A / radius, kRoundOff);
  const Index reached = basis.size;
  basis.Extend(Matrix::Identity(n, n), Matrix::Zero(n, n), 0);
  std::vector<Mode> modes;
  RecordUnmoved(balanced_A, Matrix(n, 0), basis.vectors.rightCols(n - reached), modes);
  // Round-off grows along a long chain, and can hide a mode that its eigenvector still shows.
  RecordUnmoved(balanced_A, balanced_B, basis.vectors.leftCols(reached), modes);
  return modes;
}

std::string ToString(const Mode& mode) {
  std::string text = fmt::format("eigenvalue {:.6g}", mode.eigenvalue.real());
  if (mode.eigenvalue.imag() != 0) {
    text += fmt::format(" ± {:.6g}i", std::abs(mode.eigenvalue.imag()));
  }
  if (mode.states.empty()) return text;
  const char* separator = mode.states.size() == 1 ? " (state " : " (states ";
  for (const Index state : mode.states) {
    text += fmt::format("{}{}", separator, state + 1);
    separator = ", ";
  }
  return text + ")";
}

}  // namespace lqgame
