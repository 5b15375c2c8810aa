#include "model/checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"

namespace lqgame {
namespace {

// Round-off is judged in the units of the variables concerned: against √(Mᵢᵢ Mⱼⱼ) for entry (i, j).
constexpr double kRoundOff = 1e-9;

// A variable whose diagonal entry is zero has no units to go by. What is tiny both beside the
// largest entry and in itself then counts as zero.
double Negligible(const Matrix& M) { return std::min(1e-12 * M.cwiseAbs().maxCoeff(), 1e-9); }

std::string Asymmetry(const Matrix& M) {
  const double negligible = Negligible(M);
  for (Index j = 0; j < M.cols(); ++j) {
    for (Index i = 0; i < j; ++i) {
      if (M(i, j) == M(j, i)) continue;
      const double size = std::sqrt(std::abs(M(i, i))) * std::sqrt(std::abs(M(j, j)));
      if (std::abs(M(i, j) - M(j, i)) > kRoundOff * (size + std::abs(M(i, j))) + negligible) {
        return fmt::format(
            "expected a symmetric matrix, but entry ({}, {}) is {} and entry "
            "({}, {}) is {}",
            i + 1, j + 1, M(i, j), j + 1, i + 1, M(j, i));
      }
    }
  }
  return {};
}

// The plainest evidence that a symmetric matrix is not positive semidefinite.
std::string Evidence(const Matrix& M, const Matrix& padded) {
  for (Index i = 0; i < M.rows(); ++i) {
    if (padded(i, i) <= 0) {
      return fmt::format("the variance at entry ({0}, {0}) is {1}", i + 1, M(i, i));
    }
  }
  const Vector unit = padded.diagonal().cwiseSqrt().cwiseInverse();
  Matrix correlation = unit.asDiagonal() * padded * unit.asDiagonal();
  const double eigenvalue = DecomposeSymmetric(correlation).values(0);
  correlation.diagonal().setZero();
  Index i = 0;
  Index j = 0;
  correlation.cwiseAbs().maxCoeff(&j, &i);
  return fmt::format(
      "its correlations have the negative eigenvalue {:.3g}; the strongest is at "
      "entry ({}, {}), which is {} between variances {} and {}",
      eigenvalue, i + 1, j + 1, M(i, j), M(i, i), M(j, j));
}

std::string Indefiniteness(const Matrix& M) {
  if (M.isZero(0)) return {};
  Matrix padded = M;
  Symmetrize(padded);
  padded.diagonal().array() += kRoundOff * M.diagonal().array().abs() + Negligible(M);
  if (IsDefinite(padded)) return {};
  return "expected a covariance (positive semidefinite), but " + Evidence(M, padded);
}

std::string Fault(Operand M, const Shape& shape, Structure structure) {
  if (M.rows != shape.rows || M.cols != shape.cols) {
    return fmt::format("expected size {}x{} ({}), but found {}x{}", shape.rows, shape.cols,
                       shape.meaning, M.rows, M.cols);
  }
  using Stride = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
  const Eigen::Map<const Matrix, 0, Stride> view(M.data, M.rows, M.cols,
                                                 Stride(M.col_stride, M.row_stride));
  const bool contiguous = M.row_stride == 1 && M.col_stride == M.rows;
  const bool finite = contiguous && std::isfinite(Vector::Map(M.data, M.rows * M.cols).sum());
  for (Index j = 0; j < M.cols && !finite; ++j) {
    for (Index i = 0; i < M.rows; ++i) {
      if (!std::isfinite(view(i, j))) {
        return fmt::format("expected finite numbers, but entry ({}, {}) is {}", i + 1, j + 1,
                           std::isnan(view(i, j)) ? "NaN" : "infinite");
      }
    }
  }
  if (structure == Structure::kGeneral || M.rows == 0) return {};
  const Matrix square = view;
  std::string fault = Asymmetry(square);
  if (fault.empty() && structure == Structure::kCovariance) fault = Indefiniteness(square);
  return fault;
}

}  // namespace

void CheckMatrix(const std::string& key, Operand M, const Shape& shape, Structure structure,
                 std::optional<int> step) {
  const std::string fault = Fault(M, shape, structure);
  if (fault.empty()) return;
  throw InputError(key, step ? fmt::format("at step {}, {}", *step, fault) : fault);
}

void CheckLength(const std::string& key, std::size_t steps, std::optional<int> horizon) {
  if (!horizon) {
    throw InputError(key,
                     "varies with time, but the horizon is infinite; give one matrix, or set "
                     "'horizon' to the number of steps");
  }
  if (steps != static_cast<std::size_t>(*horizon)) {
    throw InputError(
        key, fmt::format("expected {} steps, one for each of the horizon, but found {}", *horizon,
                         steps));
  }
}

}  // namespace lqgame
