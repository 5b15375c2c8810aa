// The operations on the values of a formula, written once for numbers and for nodes of the graph.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formula/formula.h"

namespace lqgame::formula {

struct Value {
  /// The numbers or, if `symbolic`, each entry's node plus one, with 0 for a constant zero. So all
  /// that only moves entries about, or pads them with zeros, is the same for both.
  Matrix entries;
  bool symbolic = false;
  bool whole_axis = false;  ///< It is the colon of A(:, 1), and has no entries.

  Index rows() const { return entries.rows(); }
  Index cols() const { return entries.cols(); }
  bool scalar() const { return entries.size() == 1; }
  bool vector() const { return rows() == 1 || cols() == 1; }
};

Value Scalar(double number);
Value Symbol(NodeId node);
Value Transposed(const Value& a);

/// "a number" or "a 2 x 3 matrix".
std::string Describe(const Value& a);

/// The value's numbers. `role`, such as "a size", names it if it depends on a symbol.
const Matrix& Numbers(const Value& a, std::string_view role);
Index WholeNumber(const Value& a, std::string_view role, Index least, Index most);

/// Each operation counts its work before it starts. All faults are InputErrors without a place.
class Algebra {
 public:
  /// Without a graph no value is symbolic.
  Algebra(Graph* graph, Trace& trace) : graph_(graph), trace_(trace), start_(trace.work) {}

  void Charge(double work);
  /// A matrix of zeros.
  Value Allocate(Index rows, Index cols, bool symbolic = false);
  NodeId NodeAt(const Value& a, Index i);

  Value Entrywise(Op op, const Value& a);
  /// A number goes with every entry of the other operand.
  Value Entrywise(Op op, const Value& a, const Value& b);
  Value Product(const Value& a, const Value& b);
  /// a⁻¹ b.
  Value Solve(const Value& a, const Value& b);
  Value Inverse(const Value& a);
  Value Power(const Value& a, const Value& exponent);
  /// first:last or first:step:last.
  Value Range(std::span<const Value> bounds);

  /// Puts each block below the last, to its right, or both. Empty blocks are left out.
  Value Join(std::span<Value> blocks, bool down, bool across);
  /// A(i) or A(i, j), with indices from 1.
  Value Select(const Matrix& A, std::span<const Value> indices);

 private:
  Value ToSymbolic(const Value& a);
  double Encode(NodeId node) const;

  Graph* graph_;
  Trace& trace_;
  double start_;
};

/// The built-in functions.
Value Call(const std::string& name, std::span<Value> arguments, Algebra& algebra);
const std::vector<std::string>& FunctionNames();

}  // namespace lqgame::formula
