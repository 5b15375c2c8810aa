#include "nonlinear/tape.h"

#include <algorithm>

namespace lqgame::nonlinear {

using formula::NodeId;
using formula::Op;

Tape::Tape(const formula::Graph& graph, Index arguments, const std::vector<NodeId>& outputs) {
  const auto size = static_cast<NodeId>(graph.nodes().size());
  std::vector<bool> needed(size);
  for (const NodeId id : outputs) needed[id] = true;
  for (NodeId id = size - 1; id >= 0; --id) {
    const int operands = needed[id] ? NumOperands(graph[id].op) : 0;
    if (operands > 0) needed[graph[id].a] = true;
    if (operands > 1) needed[graph[id].b] = true;
  }

  std::vector<int> place(size);
  int next = static_cast<int>(arguments) + 1;
  for (NodeId id = 0; id < size; ++id) {
    if (graph[id].op == Op::kVariable) place[id] = graph[id].a;
    if (graph[id].op != Op::kConstant || !needed[id]) continue;
    constants_.push_back(graph[id].value);
    place[id] = next++;
  }
  for (NodeId id = 0; id < size; ++id) {
    const formula::Node& node = graph[id];
    const int operands = needed[id] ? NumOperands(node.op) : 0;
    if (operands == 0) continue;
    instructions_.push_back({node.op, place[node.a], place[operands > 1 ? node.b : node.a]});
    place[id] = next++;
  }
  for (const NodeId id : outputs) outputs_.push_back(place[id]);
}

const double* Tape::Execute(int t, const Vector& z) const {
  thread_local std::vector<double> memory;
  const std::size_t size = z.size() + 1 + constants_.size() + instructions_.size();
  if (memory.size() < size) memory.resize(size);
  double* const registers = memory.data();
  double* result = std::copy_n(z.data(), z.size(), registers);
  *result++ = t;
  result = std::copy(constants_.begin(), constants_.end(), result);
  for (const auto& [op, a, b] : instructions_) {
    const double x = registers[a];
    const double y = registers[b];
    // Derivatives are mostly sums and products, which would take less time than the call.
    *result++ = op == Op::kMultiply   ? x * y
                : op == Op::kAdd      ? x + y
                : op == Op::kSubtract ? x - y
                : op == Op::kNegate   ? -x
                                      : Compute(op, x, y);
  }
  return registers;
}

}  // namespace lqgame::nonlinear
