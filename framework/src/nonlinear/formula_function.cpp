#include "nonlinear/formula_function.h"

#include <utility>

#include "nonlinear/sparse_gradient.h"

namespace lqgame::nonlinear {

using formula::Graph;
using formula::NodeId;

FormulaFunction::FormulaFunction(Graph graph, Index arguments, const std::vector<NodeId>& values,
                                 Source source)
    : SmoothFunction(arguments, std::ssize(values)), source_(std::move(source)) {
  std::vector<NodeId> slopes, curvatures;
  for (int k = 0; k < num_values(); ++k) {
    for (const auto& [i, slope] :
         SparseGradient(graph, {1, values[k]}, static_cast<int>(arguments))) {
      slopes.push_back(slope.node);
      slope_entries_.push_back({k, i, i, slope.factor});
      for (const auto& [j, curvature] : SparseGradient(graph, slope, i + 1)) {
        curvatures.push_back(curvature.node);
        curvature_entries_.push_back({k, i, j, curvature.factor});
      }
    }
  }
  values_ = Tape(graph, arguments, values);
  slopes_ = Tape(graph, arguments, slopes);
  curvatures_ = Tape(graph, arguments, curvatures);
}

void FormulaFunction::Evaluate(int t, const Vector& z, Vector* value) const {
  WriteValues(t, z, 1, 0, value);
}

void FormulaFunction::Jacobian(int t, const Vector& z, Matrix* jacobian) const {
  WriteSlopes(t, z, 1, 0, &jacobian->setZero());
}

void FormulaFunction::AddHessian(int t, const Vector& z, const Vector& weights,
                                 Matrix* hessian) const {
  AddCurvatures(t, z, 1, 0, weights, hessian);
}

void FormulaFunction::WriteValues(int t, const Vector& z, double factor, Index first,
                                  Vector* value) const {
  double* const rows = value->data() + first;
  values_.Run(t, z, [&](std::size_t k, double x) { rows[k] = factor * x; });
}

void FormulaFunction::WriteSlopes(int t, const Vector& z, double factor, Index first,
                                  Matrix* jacobian) const {
  slopes_.Run(t, z, [&](std::size_t k, double slope) {
    const Entry& entry = slope_entries_[k];
    (*jacobian)(first + entry.value, entry.i) = factor * entry.factor * slope;
  });
}

void FormulaFunction::AddCurvatures(int t, const Vector& z, double factor, Index first,
                                    const Vector& weights, Matrix* hessian) const {
  curvatures_.Run(t, z, [&](std::size_t k, double curvature) {
    const auto [value, i, j, own_factor] = curvature_entries_[k];
    const double weight = factor * own_factor * weights(first + value);
    if (weight == 0) return;  // The curvature may not be finite.
    (*hessian)(i, j) += weight * curvature;
    if (i != j) (*hessian)(j, i) += weight * curvature;
  });
}

}  // namespace lqgame::nonlinear
