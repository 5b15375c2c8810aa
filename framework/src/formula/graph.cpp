#include "formula/graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "lqgame/error.h"

namespace lqgame::formula {
namespace {

// As in MATLAB, a quotient that is whole but for the round-off of a fractional divisor leaves
// nothing: mod(0.3, 0.1) is 0.
double Modulus(double a, double b) {
  constexpr double kRoundOff = 2 * std::numeric_limits<double>::epsilon();
  if (b == 0) return a;
  const double quotient = a / b, whole = std::round(quotient);
  if (b != std::round(b) && std::abs(quotient - whole) <= kRoundOff * std::abs(whole)) return 0;
  return a - b * std::floor(quotient);
}

}  // namespace

double Compute(Op op, double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return a + b;
  switch (op) {
    // clang-format off
    case Op::kConstant:
    case Op::kVariable: return a;
    case Op::kNegate: return -a;
    case Op::kAbs: return std::abs(a);
    case Op::kSign: return a == 0 ? 0 : std::copysign(1.0, a);
    case Op::kFloor: return std::floor(a);
    case Op::kCeil: return std::ceil(a);
    case Op::kRound: return std::round(a);
    case Op::kSqrt: return std::sqrt(a);
    case Op::kExp: return std::exp(a);
    case Op::kLog: return std::log(a);
    case Op::kLog10: return std::log10(a);
    case Op::kSin: return std::sin(a);
    case Op::kCos: return std::cos(a);
    case Op::kTan: return std::tan(a);
    case Op::kAsin: return std::asin(a);
    case Op::kAcos: return std::acos(a);
    case Op::kAtan: return std::atan(a);
    case Op::kSinh: return std::sinh(a);
    case Op::kCosh: return std::cosh(a);
    case Op::kTanh: return std::tanh(a);
    case Op::kSoftplus: return std::max(a, 0.0) + std::log1p(std::exp(-std::abs(a)));
    case Op::kSigmoid: return 1 / (1 + std::exp(-a));
    case Op::kAdd: return a + b;
    case Op::kSubtract: return a - b;
    case Op::kMultiply: return a * b;
    case Op::kDivide: return a / b;
    case Op::kPower: return std::pow(a, b);
    case Op::kAtan2: return std::atan2(a, b);
    case Op::kMin: return std::min(a, b);
    case Op::kMax: return std::max(a, b);
    case Op::kMod: return Modulus(a, b);
    case Op::kLess: return a < b ? 1 : 0;
    case Op::kLessEqual: return a <= b ? 1 : 0;
    case Op::kEqual: return a == b ? 1 : 0;
    case Op::kNotEqual: return a != b ? 1 : 0;
      // clang-format on
  }
  return a;
}

NodeId Graph::Constant(double value) { return Intern({.value = value}); }

NodeId Graph::Variable(int number) { return Intern({.op = Op::kVariable, .a = number}); }

bool Graph::IsConstant(NodeId id, double value) const {
  return (*this)[id].op == Op::kConstant && (*this)[id].value == value;
}

NodeId Graph::Intern(const Node& node) {
  const auto key = std::tuple(node.op, node.a, node.b, std::bit_cast<std::uint64_t>(node.value));
  if (const auto found = ids_.find(key); found != ids_.end()) return found->second;
  if (nodes_.size() == kMaxNodes) {
    throw InputError(fmt::format("the formulas are past the limit of {} operations", kMaxNodes));
  }
  nodes_.push_back(node);
  return ids_[key] = static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Graph::Apply(Op op, NodeId a, NodeId b) {
  const bool unary = NumOperands(op) == 1;
  if ((*this)[a].op == Op::kConstant && (unary || (*this)[b].op == Op::kConstant)) {
    return Constant(Compute(op, (*this)[a].value, unary ? 0 : (*this)[b].value));
  }
  if (const NodeId simpler = Simplify(op, a, b); simpler != kNoNode) return simpler;
  if ((op == Op::kAdd || op == Op::kMultiply) && b < a) std::swap(a, b);
  return Intern({.op = op, .a = a, .b = unary ? kNoNode : b});
}

NodeId Graph::Simplify(Op op, NodeId a, NodeId b) {
  switch (op) {
    case Op::kNegate:
      return (*this)[a].op == Op::kNegate ? (*this)[a].a : kNoNode;
    case Op::kAdd:
      return IsConstant(a, 0) ? b : IsConstant(b, 0) ? a : kNoNode;
    case Op::kSubtract:
      return IsConstant(b, 0) ? a : IsConstant(a, 0) ? Apply(Op::kNegate, b) : kNoNode;
    case Op::kMultiply:
      if ((*this)[b].op == Op::kConstant) std::swap(a, b);
      if (IsConstant(a, -1)) return Apply(Op::kNegate, b);
      return IsConstant(a, 0) ? a : IsConstant(a, 1) ? b : kNoNode;
    case Op::kDivide:
      return IsConstant(a, 0) || IsConstant(b, 1) ? a : kNoNode;
    case Op::kPower:
      if (IsConstant(b, 2)) return Apply(Op::kMultiply, a, a);
      return IsConstant(b, 0) ? Constant(1) : IsConstant(b, 1) ? a : kNoNode;
    default:
      return kNoNode;
  }
}

NodeId Graph::Partial(NodeId node, int operand) {
  const Node given = (*this)[node];
  const NodeId a = given.a, b = given.b, one = Constant(1);
  const bool first = operand == 0;
  const auto minus = [&](NodeId x) { return Apply(Op::kNegate, x); };
  const auto plus = [&](NodeId x, NodeId y) { return Apply(Op::kAdd, x, y); };
  const auto times = [&](NodeId x, NodeId y) { return Apply(Op::kMultiply, x, y); };
  const auto over = [&](NodeId x, NodeId y) { return Apply(Op::kDivide, x, y); };
  const auto one_less = [&](NodeId x) { return Apply(Op::kSubtract, one, x); };
  switch (given.op) {
    // clang-format off
    case Op::kNegate: return Constant(-1);
    case Op::kAbs: return Apply(Op::kSign, a);
    case Op::kSqrt: return over(Constant(0.5), node);
    case Op::kExp: return node;
    case Op::kLog: return over(one, a);
    case Op::kLog10: return over(Constant(std::numbers::log10e), a);
    case Op::kSin: return Apply(Op::kCos, a);
    case Op::kCos: return minus(Apply(Op::kSin, a));
    case Op::kTan: return plus(one, times(node, node));
    case Op::kAsin: return over(one, Apply(Op::kSqrt, one_less(times(a, a))));
    case Op::kAcos: return minus(over(one, Apply(Op::kSqrt, one_less(times(a, a)))));
    case Op::kAtan: return over(one, plus(one, times(a, a)));
    case Op::kSinh: return Apply(Op::kCosh, a);
    case Op::kCosh: return Apply(Op::kSinh, a);
    case Op::kTanh: return one_less(times(node, node));
    case Op::kSoftplus: return Apply(Op::kSigmoid, a);
    case Op::kSigmoid: return times(node, one_less(node));
    case Op::kAdd: return one;
    case Op::kSubtract: return first ? one : Constant(-1);
    case Op::kMultiply: return first ? b : a;
    case Op::kDivide: return first ? over(one, b) : minus(over(node, b));
    case Op::kMin: return first ? Apply(Op::kLessEqual, a, b) : Apply(Op::kLess, b, a);
    case Op::kMax: return first ? Apply(Op::kLessEqual, b, a) : Apply(Op::kLess, a, b);
    case Op::kMod: return first ? one : minus(Apply(Op::kFloor, over(a, b)));
    // clang-format on
    case Op::kPower:
      if (!first) return times(node, Apply(Op::kLog, a));
      return times(b, Apply(Op::kPower, a, Apply(Op::kSubtract, b, one)));
    case Op::kAtan2: {
      const NodeId a_squared = times(a, a);
      const NodeId squared_radius = plus(a_squared, times(b, b));
      return over(first ? b : minus(a), squared_radius);
    }
    default:
      return Constant(0);
  }
}

std::vector<double> Graph::Evaluate(std::span<const double> variables) const {
  std::vector<double> values;
  values.reserve(nodes_.size());
  const auto of = [&](NodeId id) { return id == kNoNode ? 0 : values[std::size_t(id)]; };
  for (const Node& node : nodes_) {
    values.push_back(node.op == Op::kConstant   ? node.value
                     : node.op == Op::kVariable ? variables[static_cast<std::size_t>(node.a)]
                                                : Compute(node.op, of(node.a), of(node.b)));
  }
  return values;
}

}  // namespace lqgame::formula
