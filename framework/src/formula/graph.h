// The expression graph: scalar operations on constants and numbered variables. Formulas are lowered
// to it, matrices entry by entry, and it is what gets differentiated.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

namespace lqgame::formula {

/// Past this many nodes a graph throws InputError.
inline constexpr std::size_t kMaxNodes = 1'000'000;

enum class Op : std::uint8_t {
  // No operands.
  kConstant,
  kVariable,
  // One.
  kNegate,
  kAbs,
  kSign,
  kFloor,
  kCeil,
  kRound,
  kSqrt,
  kExp,
  kLog,
  kLog10,
  kSin,
  kCos,
  kTan,
  kAsin,
  kAcos,
  kAtan,
  kSinh,
  kCosh,
  kTanh,
  kSoftplus,  ///< log(1 + eᵃ), without overflow.
  kSigmoid,   ///< 1 / (1 + e⁻ᵃ), the slope of softplus.
  // Two.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kAtan2,
  kMin,
  kMax,
  kMod,  ///< a − b floor(a / b), and a if b is 0.
  // Two, and the value 1 or 0.
  kLess,
  kLessEqual,
  kEqual,
  kNotEqual,
};

constexpr int NumOperands(Op op) { return op < Op::kNegate ? 0 : op < Op::kAdd ? 1 : 2; }

/// The value of an operation that has operands. It is NaN if an operand is, or outside its domain.
double Compute(Op op, double a, double b = 0);

/// A node's place in its graph.
using NodeId = std::int32_t;
inline constexpr NodeId kNoNode = -1;

struct Node {
  Op op = Op::kConstant;
  NodeId a = kNoNode;  ///< The first operand, or a variable's number.
  NodeId b = kNoNode;
  double value = 0;  ///< Of a constant.
};

/// Nodes are only added, each after its operands, and equal expressions share one node.
class Graph {
 public:
  NodeId Constant(double value);
  NodeId Variable(int number);

  /// Folds constants, and simplifies a + 0, a − 0, 0 − a, ±1 · a, a / 1, a¹, a⁰ and −(−a). It
  /// writes a² as a · a. A constant zero is structural: 0 · a and 0 / a are 0 whatever a is.
  NodeId Apply(Op op, NodeId a, NodeId b = kNoNode);

  /// The derivative of an operation with respect to its operand 0 or 1, as a node. It is 0 for the
  /// piecewise constant ones and for abs at 0. A tie in min or max goes to the first operand.
  NodeId Partial(NodeId node, int operand);

  /// The reference is valid until a node is added.
  const Node& operator[](NodeId id) const { return nodes_[static_cast<std::size_t>(id)]; }
  const std::vector<Node>& nodes() const { return nodes_; }
  bool IsConstant(NodeId id, double value) const;

  /// The value of every node, by id.
  std::vector<double> Evaluate(std::span<const double> variables) const;

 private:
  NodeId Simplify(Op op, NodeId a, NodeId b);
  NodeId Intern(const Node& node);

  std::vector<Node> nodes_;
  std::map<std::tuple<Op, NodeId, NodeId, std::uint64_t>, NodeId> ids_;
};

}  // namespace lqgame::formula
