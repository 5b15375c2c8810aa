// Straight-line code for some nodes of an expression graph, and for no others.
#pragma once

#include <array>
#include <vector>

#include "formula/graph.h"
#include "lqgame/matrix.h"

namespace lqgame::nonlinear {

class Tape {
 public:
  Tape() = default;
  /// The graph's variables are the `arguments` entries of z, and then the step t.
  Tape(const formula::Graph& graph, Index arguments, const std::vector<formula::NodeId>& outputs);

  /// Calls use(k, value) for each output k. Thread-safe.
  template <typename Use>
  void Run(int t, const Vector& z, Use use) const {
    if (outputs_.empty()) return;
    std::array<double, kRegistersOnStack> few;
    std::vector<double> many(num_registers_ > kRegistersOnStack ? num_registers_ : 0);
    double* const registers = many.empty() ? few.data() : many.data();
    Execute(t, z, registers);
    for (std::size_t k = 0; k < outputs_.size(); ++k) use(k, registers[outputs_[k]]);
  }

 private:
  // kMultiply stands for a · b + c, which is what derivatives mostly consist of. It serves for
  // every sum and product, so that the processor has next to no branches to guess.
  struct Instruction {
    formula::Op op;
    int a, b, c;
  };

  // A longer tape takes far more time to run than its memory does to allocate.
  static constexpr int kRegistersOnStack = 1024;

  void Execute(int t, const Vector& z, double* registers) const;

  // The registers are z, t, the constants, and the result of each instruction in turn.
  int num_registers_ = 0;
  std::vector<double> constants_;
  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
};

}  // namespace lqgame::nonlinear
