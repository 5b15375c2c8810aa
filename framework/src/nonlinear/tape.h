// Straight-line code for some nodes of an expression graph, and for no others.
#pragma once

#include <vector>

#include "formula/graph.h"
#include "lqgame/matrix.h"

namespace lqgame::nonlinear {

class Tape {
 public:
  Tape() = default;
  /// The graph's variables are the `arguments` entries of z, and then the step t.
  Tape(const formula::Graph& graph, Index arguments, const std::vector<formula::NodeId>& outputs);

  /// Calls use(k, value) for each output k. Thread-safe, and allocates nothing once warm.
  template <typename Use>
  void Run(int t, const Vector& z, Use use) const {
    if (outputs_.empty()) return;
    const double* const registers = Execute(t, z);
    for (std::size_t k = 0; k < outputs_.size(); ++k) use(k, registers[outputs_[k]]);
  }

 private:
  struct Instruction {
    formula::Op op;
    int a, b;
  };

  const double* Execute(int t, const Vector& z) const;

  // The registers are z, t, the constants, and the result of each instruction in turn.
  std::vector<double> constants_;
  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
};

}  // namespace lqgame::nonlinear
