#include "nonlinear/tape.h"

#include <algorithm>

namespace lqgame::nonlinear {
namespace {

using formula::NodeId;
using formula::Op;

// How often each node is read, in computing the outputs.
std::vector<int> CountUses(const formula::Graph& graph, const std::vector<NodeId>& outputs) {
  std::vector<int> uses(graph.nodes().size());
  for (const NodeId id : outputs) ++uses[id];
  for (auto id = static_cast<NodeId>(uses.size()) - 1; id >= 0; --id) {
    const int operands = uses[id] > 0 ? NumOperands(graph[id].op) : 0;
    if (operands > 0) ++uses[graph[id].a];
    if (operands > 1) ++uses[graph[id].b];
  }
  return uses;
}

}  // namespace

// Adding −0 changes no number, not even the sign of a zero.
Tape::Tape(const formula::Graph& graph, Index arguments, const std::vector<NodeId>& outputs)
    : constants_{1.0, -1.0, -0.0} {
  int next = static_cast<int>(arguments) + 1;
  const int one = next++, minus_one = next++, nothing = next++;
  const auto size = static_cast<NodeId>(graph.nodes().size());
  std::vector<int> uses = CountUses(graph, outputs), place(size);

  // A product that only one sum reads becomes part of that sum's instruction.
  std::vector<NodeId> product_in(size, formula::kNoNode);
  for (NodeId id = 0; id < size; ++id) {
    const formula::Node& node = graph[id];
    if (node.op == Op::kVariable) place[id] = node.a;
    if (uses[id] == 0) continue;
    if (node.op == Op::kConstant) {
      constants_.push_back(node.value);
      place[id] = next++;
    }
    if (node.op != Op::kAdd) continue;
    for (const NodeId term : {node.a, node.b}) {
      if (graph[term].op != Op::kMultiply || uses[term] != 1) continue;
      product_in[id] = term;
      uses[term] = 0;
      break;
    }
  }

  for (NodeId id = 0; id < size; ++id) {
    const formula::Node& node = graph[id];
    if (uses[id] == 0 || NumOperands(node.op) == 0) continue;
    const int a = place[node.a];
    const int b = NumOperands(node.op) > 1 ? place[node.b] : a;
    Instruction instruction{node.op, a, b, nothing};
    if (const NodeId product = product_in[id]; product != formula::kNoNode) {
      instruction = {Op::kMultiply, place[graph[product].a], place[graph[product].b],
                     product == node.a ? b : a};
    } else if (node.op == Op::kAdd || node.op == Op::kSubtract) {
      instruction = {Op::kMultiply, b, node.op == Op::kAdd ? one : minus_one, a};
    } else if (node.op == Op::kNegate) {
      instruction = {Op::kMultiply, a, minus_one, nothing};
    }
    instructions_.push_back(instruction);
    place[id] = next++;
  }
  num_registers_ = next;
  outputs_.reserve(outputs.size());
  for (const NodeId id : outputs) outputs_.push_back(place[id]);
}

void Tape::Execute(int t, const Vector& z, double* registers) const {
  double* result = std::copy_n(z.data(), z.size(), registers);
  *result++ = t;
  result = std::copy(constants_.begin(), constants_.end(), result);
  for (const auto& [op, a, b, c] : instructions_) {
    if (op == Op::kMultiply) [[likely]] {
      *result++ = registers[a] * registers[b] + registers[c];
    } else {
      *result++ = Compute(op, registers[a], registers[b]);
    }
  }
}

}  // namespace lqgame::nonlinear
