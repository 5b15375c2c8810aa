#include "formula/algebra.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/linear_algebra.h"

namespace lqgame::formula {
namespace {

// What an entry of a result and a node of the graph cost, in the multiplications of a dense
// product.
constexpr double kWorkPerEntry = 200;
constexpr double kWorkPerNode = 2000;
// So that 0:0.1:0.3 ends at 0.3.
constexpr double kRangeSlack = 1e-10;
constexpr Index kMaxExponent = 1'000'000'000;

double Volume(Index a, Index b, Index c = 1) {
  return static_cast<double>(a) * static_cast<double>(b) * static_cast<double>(c);
}

std::vector<Index> Places(const Value& index, Index size) {
  std::vector<Index> places;
  for (Index i = 0; index.whole_axis && i < size; ++i) places.push_back(i);
  for (const double place : Numbers(index, "an index").reshaped()) {
    places.push_back(WholeNumber(Scalar(place), "an index", 1, size) - 1);
  }
  return places;
}

}  // namespace

Value Scalar(double number) { return {Matrix::Constant(1, 1, number)}; }
Value Symbol(NodeId node) { return {Matrix::Constant(1, 1, node + 1), true}; }
Value Transposed(const Value& a) { return {a.entries.transpose(), a.symbolic}; }

std::string Describe(const Value& a) {
  return a.scalar() ? "a number" : fmt::format("a {} x {} matrix", a.rows(), a.cols());
}

const Matrix& Numbers(const Value& a, std::string_view role) {
  if (a.symbolic) throw InputError(fmt::format("{} may depend on parameters alone", role));
  return a.entries;
}

Index WholeNumber(const Value& a, std::string_view role, Index least, Index most) {
  const double number = a.scalar() ? Numbers(a, role)(0) : 0.5;
  if (number != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    throw InputError(fmt::format("expected {} from {} to {}{}, found {}", role, least,
                                 most == kMaxSide ? "the limit of " : "", most,
                                 a.scalar() ? fmt::format("{}", number) : Describe(a)));
  }
  return static_cast<Index>(number);
}

void Algebra::Charge(double work) {
  trace_.work += work;
  if (trace_.work - start_ > kMaxWork) {
    throw InputError(fmt::format(
        "the formula is past the limit of {:g} operations; compute it elsewhere, and name its file",
        kMaxWork));
  }
}

Value Algebra::Allocate(Index rows, Index cols, bool symbolic) {
  if (std::min(rows, cols) > kMaxSide) {
    throw InputError(fmt::format("a {} x {} matrix is past the limit of {} rows or columns", rows,
                                 cols, kMaxSide));
  }
  Charge(Volume(rows, cols) * (symbolic ? kWorkPerNode : kWorkPerEntry));
  return {Matrix::Zero(rows, cols), symbolic};
}

NodeId Algebra::NodeAt(const Value& a, Index i) {
  const double entry = a.entries(a.scalar() ? 0 : i);
  return a.symbolic && entry != 0 ? static_cast<NodeId>(entry) - 1 : graph_->Constant(entry);
}

double Algebra::Encode(NodeId node) const { return graph_->IsConstant(node, 0) ? 0 : node + 1; }

Value Algebra::ToSymbolic(const Value& a) {
  Value nodes = Allocate(a.rows(), a.cols(), true);
  for (Index i = 0; i < a.entries.size(); ++i) nodes.entries(i) = Encode(NodeAt(a, i));
  return nodes;
}

Value Algebra::Entrywise(Op op, const Value& a) { return Entrywise(op, a, Scalar(0)); }

Value Algebra::Entrywise(Op op, const Value& a, const Value& b) {
  if (!a.scalar() && !b.scalar() && (a.rows() != b.rows() || a.cols() != b.cols())) {
    throw InputError(fmt::format(
        "the sizes differ: {} and {}{}", Describe(a), Describe(b),
        a.rows() == b.cols() && a.cols() == b.rows() ? "; is one of them transposed?" : ""));
  }
  const Value& larger = a.scalar() ? b : a;
  Value result = Allocate(larger.rows(), larger.cols(), a.symbolic || b.symbolic);
  for (Index i = 0; i < result.entries.size(); ++i) {
    if (result.symbolic) {
      const NodeId first = NodeAt(a, i);
      result.entries(i) =
          Encode(graph_->Apply(op, first, NumOperands(op) == 2 ? NodeAt(b, i) : kNoNode));
    } else {
      result.entries(i) = Compute(op, a.entries(a.scalar() ? 0 : i), b.entries(b.scalar() ? 0 : i));
    }
  }
  return result;
}

Value Algebra::Product(const Value& a, const Value& b) {
  if (a.scalar() || b.scalar()) return Entrywise(Op::kMultiply, a, b);
  if (a.cols() != b.rows()) {
    const bool transposed = a.rows() == b.rows() || a.cols() == b.cols();
    throw InputError(fmt::format("cannot multiply {} by {}{}", Describe(a), Describe(b),
                                 transposed ? "; is one of them transposed? A list such as [0, 1] "
                                              "is a row, and [0; 1] a column"
                                            : ""));
  }
  Value result = Allocate(a.rows(), b.cols(), a.symbolic || b.symbolic);
  Charge(Volume(a.rows(), a.cols(), b.cols()) * (result.symbolic ? kWorkPerNode : 1));
  trace_.inner_product |= result.scalar();
  if (!result.symbolic) {
    Multiply(a.entries, b.entries, result.entries);
    return result;
  }
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      NodeId sum = graph_->Constant(0);
      for (Index k = 0; k < a.cols(); ++k) {
        const NodeId left = NodeAt(a, i + k * a.rows());
        const NodeId term = graph_->Apply(Op::kMultiply, left, NodeAt(b, k + j * b.rows()));
        sum = graph_->Apply(Op::kAdd, sum, term);
      }
      result.entries(i, j) = Encode(sum);
    }
  }
  return result;
}

Value Algebra::Solve(const Value& a, const Value& b) {
  if (a.scalar()) return Entrywise(Op::kDivide, b, a);
  if (a.rows() != a.cols() || a.rows() != b.rows()) {
    throw InputError(
        "division needs a number, or a square matrix of a size that fits; to divide entry by "
        "entry, write ./");
  }
  if (b.symbolic) return Product(Inverse(a), b);
  Charge(Volume(a.rows(), a.rows(), a.rows() / 3 + b.cols()));
  Value solution = b;
  if (b.entries.size() > 0 && !SolveInPlace(Numbers(a, "an inverse"), solution.entries)) {
    throw InputError("this matrix is singular, so it has no inverse");
  }
  return solution;
}

Value Algebra::Inverse(const Value& a) {
  if (a.rows() != a.cols()) throw InputError("expected a square matrix, found " + Describe(a));
  Value identity = Allocate(a.rows(), a.cols());
  identity.entries.setIdentity();
  return Solve(a, identity);
}

Value Algebra::Power(const Value& a, const Value& exponent) {
  if (a.scalar() && exponent.scalar()) return Entrywise(Op::kPower, a, exponent);
  if (a.rows() != a.cols() || !exponent.scalar()) {
    throw InputError(
        "'^' takes two numbers, or a square matrix and a whole number; for powers entry by entry, "
        "write .^");
  }
  const Index power = WholeNumber(exponent, "a whole power", -kMaxExponent, kMaxExponent);
  Value square = power < 0 ? Inverse(a) : a;
  Value result = Allocate(a.rows(), a.cols());
  result.entries.setIdentity();
  for (Index left = std::abs(power); left > 0; left /= 2) {
    if (left % 2 == 1) result = Product(result, square);
    if (left > 1) square = Product(square, square);
  }
  return result;
}

Value Algebra::Range(std::span<const Value> bounds) {
  for (const Value& bound : bounds) {
    if (Numbers(bound, "a range").size() != 1) {
      throw InputError("a range takes numbers, but found " + Describe(bound));
    }
  }
  const double first = bounds.front().entries(0);
  const double step = bounds.size() == 3 ? bounds[1].entries(0) : 1;
  if (step == 0) throw InputError("the step of a range is zero");
  const double count =
      std::max(0.0, 1 + std::floor((bounds.back().entries(0) - first) / step + kRangeSlack));
  Charge(count);  // So that it fits an Index.
  Value range = Allocate(1, static_cast<Index>(count));
  for (Index i = 0; i < range.cols(); ++i) range.entries(i) = first + static_cast<double>(i) * step;
  return range;
}

Value Algebra::Join(std::span<Value> blocks, bool down, bool across) {
  const bool symbolic = std::ranges::any_of(blocks, &Value::symbolic);
  const auto counts = [&](const Value& block) {
    return block.entries.size() > 0 || (down && across);
  };
  const Value* first = nullptr;
  Index rows = 0, cols = 0, place = 0;
  for (const Value& block : blocks) {
    ++place;
    if (!counts(block)) continue;
    if (first == nullptr) first = &block;
    if (!across && block.cols() != first->cols()) {
      throw InputError(fmt::format("row {} has {} entries, but the first has {}", place,
                                   block.cols(), first->cols()));
    }
    if (!down && block.rows() != first->rows()) {
      throw InputError(fmt::format(
          "block {} of this row is {}, but the first is {}; a block of zeros is zeros(rows, "
          "columns)",
          place, Describe(block), Describe(*first)));
    }
    rows = down ? rows + block.rows() : block.rows();
    cols = across ? cols + block.cols() : block.cols();
  }
  Value whole = Allocate(rows, cols, symbolic);
  Index row = 0, col = 0;
  for (Value& block : blocks) {
    if (!counts(block)) continue;
    if (symbolic && !block.symbolic) block = ToSymbolic(block);
    whole.entries.block(row, col, block.rows(), block.cols()) = block.entries;
    row += down ? block.rows() : 0;
    col += across ? block.cols() : 0;
  }
  return whole;
}

Value Algebra::Select(const Matrix& A, std::span<const Value> indices) {
  if (indices.size() > 2) throw InputError("a matrix takes one index or two");
  const bool flat = indices.size() == 1;
  const std::vector<Index> rows = Places(indices[0], flat ? A.size() : A.rows());
  const std::vector<Index> cols = flat ? std::vector<Index>{0} : Places(indices[1], A.cols());
  Value part = Allocate(std::ssize(rows), std::ssize(cols));
  Index next = 0;
  for (const Index j : cols) {
    for (const Index i : rows) part.entries(next++) = A(i + j * A.rows());
  }
  // As in MATLAB, part of a vector lies as the vector does, and otherwise as the index.
  const bool row = A.rows() == 1 || (A.cols() > 1 && indices[0].rows() == 1);
  return flat && row && !indices[0].whole_axis ? Transposed(part) : part;
}

}  // namespace lqgame::formula
