#include "lqgame/smooth_function.h"

#include <algorithm>
#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

// Relative steps of central differences that balance truncation against round-off: about ε^(1/3)
// for values, and ε^(1/4) for slopes, which may be differences themselves.
constexpr double kValueStep = 6e-6;
constexpr double kSlopeStep = 1.2e-4;

// Column j is the derivative along z(j) of what `compute` returns.
template <typename Compute>
Matrix CentralDifferences(const Vector& z, Index rows, double relative_step, Compute compute) {
  Matrix differences(rows, z.size());
  Vector point = z;
  for (Index j = 0; j < z.size(); ++j) {
    const double step = relative_step * std::max(1.0, std::abs(z(j)));
    const double above = point(j) = z(j) + step;
    differences.col(j) = compute(point);
    const double below = point(j) = z(j) - step;
    differences.col(j) -= compute(point);
    differences.col(j) /= above - below;
    point(j) = z(j);
  }
  return differences;
}

}  // namespace

SmoothFunction::~SmoothFunction() = default;

void SmoothFunction::Jacobian(int t, const Vector& z, Matrix* jacobian) const {
  *jacobian = CentralDifferences(z, values_, kValueStep, [&](const Vector& point) {
    Vector value(values_);
    Evaluate(t, point, &value);
    return value;
  });
}

void SmoothFunction::AddHessian(int t, const Vector& z, const Vector& weights,
                                Matrix* hessian) const {
  Matrix jacobian(values_, arguments_);
  Matrix differences = CentralDifferences(z, arguments_, kSlopeStep, [&](const Vector& point) {
    Jacobian(t, point, &jacobian);
    return Product(jacobian.transpose(), weights);
  });
  Symmetrize(differences);
  *hessian += differences;
}

std::string SmoothFunction::Formula(Index /*value*/) const { return {}; }

}  // namespace lqgame
