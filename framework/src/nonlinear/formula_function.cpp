#include "nonlinear/formula_function.h"

#include <functional>
#include <map>
#include <utility>

namespace lqgame::nonlinear {
namespace {

using formula::Graph;
using formula::NodeId;
using formula::Op;

// The derivatives of a node by the variables numbered below `count`, by reverse accumulation. It
// visits only what the node depends on, and leaves out those that vanish.
std::map<int, NodeId> SparseGradient(Graph& graph, NodeId output, Index count) {
  std::map<int, NodeId> gradient;
  std::map<NodeId, NodeId, std::greater<>> adjoints{{output, graph.Constant(1)}};
  while (!adjoints.empty()) {
    // Whatever uses the last node comes after it, so its adjoint is complete.
    const auto [id, adjoint] = *adjoints.begin();
    adjoints.erase(adjoints.begin());
    if (graph.IsConstant(adjoint, 0)) continue;
    const formula::Node node = graph[id];
    if (node.op == Op::kVariable && node.a < count) gradient[node.a] = adjoint;
    for (int k = 0; k < NumOperands(node.op); ++k) {
      const NodeId operand = k == 0 ? node.a : node.b;
      if (graph[operand].op == Op::kConstant) continue;
      const NodeId share = graph.Apply(Op::kMultiply, adjoint, graph.Partial(id, k));
      const auto [sum, is_first] = adjoints.emplace(operand, share);
      if (!is_first) sum->second = graph.Apply(Op::kAdd, sum->second, share);
    }
  }
  return gradient;
}

}  // namespace

FormulaFunction::FormulaFunction(Graph graph, Index arguments, const std::vector<NodeId>& values,
                                 Source source)
    : SmoothFunction(arguments, std::ssize(values)), source_(std::move(source)) {
  std::vector<NodeId> slopes, curvatures;
  for (int k = 0; k < num_values(); ++k) {
    for (const auto& [i, slope] : SparseGradient(graph, values[k], arguments)) {
      slopes.push_back(slope);
      slope_entries_.push_back({k, i, i});
      for (const auto& [j, curvature] : SparseGradient(graph, slope, i + 1)) {
        curvatures.push_back(curvature);
        curvature_entries_.push_back({k, i, j});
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
    (*jacobian)(first + slope_entries_[k].value, slope_entries_[k].i) = factor * slope;
  });
}

void FormulaFunction::AddCurvatures(int t, const Vector& z, double factor, Index first,
                                    const Vector& weights, Matrix* hessian) const {
  curvatures_.Run(t, z, [&](std::size_t k, double curvature) {
    const auto [value, i, j] = curvature_entries_[k];
    const double weight = factor * weights(first + value);
    if (weight == 0) return;  // The curvature may not be finite.
    (*hessian)(i, j) += weight * curvature;
    if (i != j) (*hessian)(j, i) += weight * curvature;
  });
}

}  // namespace lqgame::nonlinear
