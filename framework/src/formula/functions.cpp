// The functions that a formula may call.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "formula/algebra.h"
#include "numerics/exponential.h"

namespace lqgame::formula {
namespace {

using Arguments = std::span<Value>;

constexpr std::size_t kAnyNumber = std::numeric_limits<std::size_t>::max();
// The matrix products in a Padé approximant, before any squaring.
constexpr double kProductsInExponential = 8;

Value Zeros(Arguments sizes, Algebra& algebra) {
  const Index rows = WholeNumber(sizes.front(), "a size", 0, kMaxSide);
  return algebra.Allocate(rows, WholeNumber(sizes.back(), "a size", 0, kMaxSide));
}

Value Ones(Arguments sizes, Algebra& algebra) {
  return {std::move(Zeros(sizes, algebra).entries.setOnes())};
}

Value Eye(Arguments sizes, Algebra& algebra) {
  return {std::move(Zeros(sizes, algebra).entries.setIdentity())};
}

// The matrix with this vector on its diagonal k, or that diagonal of this matrix.
Value Diag(Arguments arguments, Algebra& algebra) {
  const Value& a = arguments[0];
  const Index k =
      arguments.size() == 2 ? WholeNumber(arguments[1], "a diagonal", -kMaxSide, kMaxSide) : 0;
  if (!a.vector()) {
    if (k >= a.cols() || -k >= a.rows()) return {};
    return {a.entries.diagonal(k), a.symbolic};
  }
  const Index size = a.entries.size() + std::abs(k);
  Value square = algebra.Allocate(size, size, a.symbolic);
  square.entries.diagonal(k) = a.entries.reshaped();
  return square;
}

Value Blkdiag(Arguments blocks, Algebra& algebra) { return algebra.Join(blocks, true, true); }

Value Kron(Arguments arguments, Algebra& algebra) {
  const Value &a = arguments[0], &b = arguments[1];
  Value whole =
      algebra.Allocate(a.rows() * b.rows(), a.cols() * b.cols(), a.symbolic || b.symbolic);
  for (Index j = 0; j < a.cols() && whole.entries.size() > 0; ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      const Value factor{a.entries.block(i, j, 1, 1), a.symbolic};
      whole.entries.block(i * b.rows(), j * b.cols(), b.rows(), b.cols()) =
          algebra.Product(factor, b).entries;
    }
  }
  return whole;
}

Value Inv(Arguments arguments, Algebra& algebra) { return algebra.Inverse(arguments[0]); }

Value Expm(Arguments arguments, Algebra& algebra) {
  const Matrix& A = Numbers(arguments[0], "the argument of expm");
  if (A.rows() != A.cols() || A.size() == 0) {
    throw InputError("expected a square matrix, found " + Describe(arguments[0]));
  }
  const auto n = static_cast<double>(A.rows());
  const double squarings = std::log2(1 + A.cwiseAbs().maxCoeff()) + std::log2(n);
  algebra.Charge(n * n * n * (kProductsInExponential + squarings));
  return {Exponential(A)};
}

Value SumOf(Arguments arguments, Algebra& algebra) {
  const Value& a = arguments[0];
  const Value columns = a.rows() == 1 ? Transposed(a) : a;
  Value sum = algebra.Allocate(1, columns.cols());
  for (Index i = 0; i < columns.rows(); ++i) {
    sum = algebra.Entrywise(Op::kAdd, sum, {columns.entries.row(i), a.symbolic});
  }
  return sum;
}

Value TraceOf(Arguments arguments, Algebra& algebra) {
  const Value& a = arguments[0];
  if (a.rows() != a.cols()) throw InputError("expected a square matrix, found " + Describe(a));
  Value diagonal{a.entries.diagonal(), a.symbolic};
  return SumOf({&diagonal, 1}, algebra);
}

Value Norm(Arguments arguments, Algebra& algebra) {
  const Value& a = arguments[0];
  if (!a.vector()) throw InputError("expected a vector, found " + Describe(a));
  Value squares = algebra.Entrywise(Op::kMultiply, a, a);
  return algebra.Entrywise(Op::kSqrt, SumOf({&squares, 1}, algebra));
}

Value Hypot(Arguments arguments, Algebra& algebra) {
  for (Value& side : arguments) side = algebra.Entrywise(Op::kMultiply, side, side);
  return algebra.Entrywise(Op::kSqrt, algebra.Entrywise(Op::kAdd, arguments[0], arguments[1]));
}

struct Function {
  std::size_t least, most;  // Arguments.
  Value (*call)(Arguments, Algebra&);
};

template <Op kOp>
Function OnEntries() {
  return {NumOperands(kOp), NumOperands(kOp), [](Arguments arguments, Algebra& algebra) {
            return NumOperands(kOp) == 1 ? algebra.Entrywise(kOp, arguments[0])
                                         : algebra.Entrywise(kOp, arguments[0], arguments[1]);
          }};
}

const std::map<std::string, Function>& Functions() {
  static const std::map<std::string, Function> functions = {
      {"abs", OnEntries<Op::kAbs>()},
      {"acos", OnEntries<Op::kAcos>()},
      {"asin", OnEntries<Op::kAsin>()},
      {"atan", OnEntries<Op::kAtan>()},
      {"atan2", OnEntries<Op::kAtan2>()},
      {"blkdiag", {1, kAnyNumber, Blkdiag}},
      {"ceil", OnEntries<Op::kCeil>()},
      {"cos", OnEntries<Op::kCos>()},
      {"cosh", OnEntries<Op::kCosh>()},
      {"diag", {1, 2, Diag}},
      {"exp", OnEntries<Op::kExp>()},
      {"expm", {1, 1, Expm}},
      {"eye", {1, 2, Eye}},
      {"floor", OnEntries<Op::kFloor>()},
      {"hypot", {2, 2, Hypot}},
      {"inv", {1, 1, Inv}},
      {"kron", {2, 2, Kron}},
      {"log", OnEntries<Op::kLog>()},
      {"log10", OnEntries<Op::kLog10>()},
      {"max", OnEntries<Op::kMax>()},
      {"min", OnEntries<Op::kMin>()},
      {"mod", OnEntries<Op::kMod>()},
      {"norm", {1, 1, Norm}},
      {"ones", {1, 2, Ones}},
      {"round", OnEntries<Op::kRound>()},
      {"sigmoid", OnEntries<Op::kSigmoid>()},
      {"sign", OnEntries<Op::kSign>()},
      {"sin", OnEntries<Op::kSin>()},
      {"sinh", OnEntries<Op::kSinh>()},
      {"softplus", OnEntries<Op::kSoftplus>()},
      {"sqrt", OnEntries<Op::kSqrt>()},
      {"sum", {1, 1, SumOf}},
      {"tan", OnEntries<Op::kTan>()},
      {"tanh", OnEntries<Op::kTanh>()},
      {"trace", {1, 1, TraceOf}},
      {"zeros", {1, 2, Zeros}}};
  return functions;
}

}  // namespace

Value Call(const std::string& name, std::span<Value> arguments, Algebra& algebra) {
  const auto& [least, most, call] = Functions().at(name);
  if (arguments.size() < least || arguments.size() > most) {
    throw InputError(fmt::format("{} takes {} argument{}, but has {}", name,
                                 least == most ? std::to_string(least) : "1 or 2",
                                 most == 1 ? "" : "s", arguments.size()));
  }
  return call(arguments, algebra);
}

const std::vector<std::string>& FunctionNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> list;
    for (const auto& [name, function] : Functions()) list.push_back(name);
    return list;
  }();
  return names;
}

}  // namespace lqgame::formula
