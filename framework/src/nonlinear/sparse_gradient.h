// Symbolic differentiation of the expression graph.
#pragma once

#include <map>

#include "formula/graph.h"

namespace lqgame::nonlinear {

/// factor · node. With the numbers kept apart, the chain rule multiplies them once, here, and more
/// derivatives turn out to share a node.
struct ScaledNode {
  double factor;
  formula::NodeId node;
};

/// Adds to the graph the derivatives of `output` by the variables numbered below `count`, and
/// returns those that are not zero everywhere, by variable.
std::map<int, ScaledNode> SparseGradient(formula::Graph& graph, ScaledNode output, int count);

}  // namespace lqgame::nonlinear
