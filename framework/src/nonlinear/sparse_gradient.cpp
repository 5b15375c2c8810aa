#include "nonlinear/sparse_gradient.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace lqgame::nonlinear {
namespace {

using formula::Graph;
using formula::NodeId;
using formula::Op;

// Nodes, each with its factor.
using Sum = std::map<NodeId, double>;

ScaledNode SplitOffFactor(Graph& graph, NodeId id) {
  const auto is_number = [&](NodeId operand) { return graph[operand].op == Op::kConstant; };
  for (double factor = 1;;) {
    const formula::Node node = graph[id];
    if (node.op == Op::kConstant) return {factor * node.value, graph.Constant(1)};
    if (node.op == Op::kNegate) {
      factor = -factor;
      id = node.a;
    } else if (node.op == Op::kMultiply && (is_number(node.a) || is_number(node.b))) {
      factor *= graph[is_number(node.a) ? node.a : node.b].value;
      id = is_number(node.a) ? node.b : node.a;
    } else {
      return {factor, id};
    }
  }
}

// The largest factor is taken out, so that the others cannot overflow.
ScaledNode Total(Graph& graph, const Sum& sum) {
  const auto [first, largest] =
      *std::ranges::max_element(sum, {}, [](const auto& term) { return std::abs(term.second); });
  ScaledNode total{largest, first};
  for (const auto& [node, factor] : sum) {
    if (node == first || factor == 0) continue;
    const NodeId term = graph.Apply(Op::kMultiply, graph.Constant(factor / largest), node);
    total.node = graph.Apply(Op::kAdd, total.node, term);
  }
  return total;
}

}  // namespace

// Reverse accumulation, over only the nodes that the output depends on.
std::map<int, ScaledNode> SparseGradient(Graph& graph, ScaledNode output, int count) {
  std::map<int, ScaledNode> gradient;
  std::map<NodeId, Sum, std::greater<>> adjoints;
  adjoints[output.node][graph.Constant(1)] = output.factor;
  while (!adjoints.empty()) {
    // Whatever uses the last node comes after it, so its adjoint is complete.
    const NodeId id = adjoints.begin()->first;
    const ScaledNode adjoint = Total(graph, adjoints.begin()->second);
    adjoints.erase(adjoints.begin());
    if (adjoint.factor == 0) continue;
    const formula::Node node = graph[id];
    if (node.op == Op::kVariable && node.a < count) gradient[node.a] = adjoint;
    for (int k = 0; k < NumOperands(node.op); ++k) {
      const NodeId operand = k == 0 ? node.a : node.b;
      if (graph[operand].op == Op::kConstant) continue;
      const ScaledNode partial = SplitOffFactor(graph, graph.Partial(id, k));
      const NodeId share = graph.Apply(Op::kMultiply, std::min(adjoint.node, partial.node),
                                       std::max(adjoint.node, partial.node));
      adjoints[operand][share] += adjoint.factor * partial.factor;
    }
  }
  return gradient;
}

}  // namespace lqgame::nonlinear
