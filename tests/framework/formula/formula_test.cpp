// The notation of formulas, their faults and limits, and the graph that they are lowered to.
#include "formula/formula.h"

#include <cmath>

#include "framework/io/files.h"

namespace lqgame::test {
namespace {

using formula::Formula;
using formula::Graph;
using formula::NodeId;

Matrix Value(const std::string& text) {
  static const Parameters parameters = {{"a", EvaluateFormula("2")},
                                        {"dt", EvaluateFormula("0.5")},
                                        {"G", EvaluateFormula("[0; 1]")},
                                        {"M", EvaluateFormula("[1 2; 3 4]")}};
  return EvaluateFormula(text, parameters);
}

TEST_CASE("operators have MATLAB's precedence") {
  const auto [text, expected] = GENERATE(table<std::string, double>({
      {"1 + 2 * 3", 7},
      {"-2^2", -4},
      {"2^-1", 0.5},
      {"2^3^2", 64},
      {"2^-1^2", 0.25},
      {"-a'^2", -4},
      {"24 / 4 / 2", 3},
      {"1 - 2 - 3", -4},
      {"2 * -a", -4},
      {"1--1", 2},
      {"4 \\ 2", 0.5},
      {"1 + 1 == 2", 1},
      {"(a > 2) + (a >= 2) + (a < 3) + (a ~= 2)", 2},
      {"2.^2 + 1./2 + 1.e1", 14.5},
      {"mod(0.3, 0.1) + mod(7 * 0.3, 0.1) + mod(0.75, 0.5)", 0.25},
      {"mod(-1, 3) + max(a, 3) + round(2.5) + hypot(3, 4)", 13},
      {"softplus(1000) + softplus(-1000) + tanh(0)", 1000},
      {"G' * M * G + trace(M) + sum(G) + norm([3 4])", 15},
      {"M(2, 1) + M(3) + a(1)", 7},
      {"cos(pi)", -1},
  }));
  INFO(text);
  CHECK(Entries(Value(text)) == Table{{expected}});
}

TEST_CASE("inside brackets, space parts entries as it does in MATLAB") {
  CheckReadings({"[1 -a]", "[1, - a]", "[1 , -a]", "[3 - a -a]", "[3-a -a]", "[+1 (-a)]",
                 "[1 -1 - 1]", "[a/2 -a]", "[a / 2 -a']", "[1' -a]", "[(3 -a) -a]", "[1 ...\n -a]",
                 "[abs(3 -a) (-a)]", "[[] 1 -2;]", "[1; -2]'", "[1 -2];  % a row"},
                {{1, -2}}, Value);
  CheckReadings({"[1 - a]", "[1-a]", "[1- a]", "[1 -\n a]"}, {{-1}}, Value);
}

TEST_CASE("matrices are built from blocks and functions") {
  CheckReadings({"[1 dt; 0 1]", "[1, dt\n 0, 1]", "[1 dt  % position\n 0 1]", "[[1, dt], [0, 1]]",
                 "[[1; 0] [dt; 1]]", "eye(2) + dt * diag(1, 1)", "[eye(1, 2)' G + [dt; 0]]",
                 "expm([0 dt; 0 0])", "inv([1 -dt; 0 1])", "[1 -dt; 0 1]^-1", "[1 dt/4; 0 1]^4",
                 "M * 0 + [2 1; 0 2] / (2 * eye(2))", "[2 0; 0 1] \\ [2 1; 0 1]",
                 "[1 0.25; 0 1] .^ 0.5", "blkdiag(1, 1) + kron([dt 0]', G')"},
                {{1, 0.5}, {0, 1}}, Value);
  CHECK(Entries(Value("kron(M, [1 10])")) == Table{{1, 10, 2, 20}, {3, 30, 4, 40}});
  CHECK(Entries(Value("[M G; G' a]")) == Table{{1, 2, 0}, {3, 4, 1}, {0, 1, 2}});
  CHECK(Entries(Value("blkdiag(G, zeros(1))")) == Table{{0, 0}, {1, 0}, {0, 0}});
  CHECK(Entries(Value("[diag(M) M(:, 1) M(2, :)' (1:2)']")) == Table{{1, 1, 3, 1}, {4, 3, 4, 2}});
  CHECK(Value("0:0.1:0.3").size() == 4);
  CHECK(Value("expm([0 pi; -pi 0]) + eye(2)").norm() < 1e-14);
}

TEST_CASE("a fault has its column, and advice") {
  CheckRefusals(
      {{"[1 dtt; 0 1]", "column 4: expected a number or a known name, found 'dtt' (did"},
       {"[1 dt\n 0 sni(1)]", "line 2, column 4: there is no function 'sni' (did you mean"},
       {"G * M", "column 3: cannot multiply a 2 x 1 matrix by a 2 x 2 matrix"},
       {"G + G'", "is one of them transposed?"},
       {"[M 0]", "a block of zeros is zeros(rows, columns)"},
       {"[1 dt; 0]", "row 2 has 1 entries, but the first has 2"},
       {"(1 + a", "column 7: expected ')', found the end"},
       {"[1 a", "expected ']'"},
       {"2 a", "expected an operator"},
       {"2dt", "a product needs its '*'"},
       {"a(1 + dt)", "a product is written a * (...)"},
       {"a**2", "a power is written a^b"},
       {"M @ M", "A*B"},
       {"M.T", "A'"},
       {"a % 2", "mod(a, b)"},
       {"[1,5 a]", "decimal comma"},
       {"[1,000 * a]", "thousands"},
       {"1 + 2i", "complex"},
       {"1 + 1 / (a - 2)", "column 7: this is infinite"},
       {"1 / (1 / 0)", "this is infinite"},
       {"sqrt(-a)", "no real value"},
       {"inv(G * G')", "singular"},
       {"M^dt", "whole power"},
       {"M(3, 1)", "expected an index from 1 to 2, found 3"},
       {"atan2(1)", "atan2 takes 2 arguments"},
       {"t", "cannot vary with time"},
       {"system('ls')", "expected a number"},
       {"", "found the end"}},
      Value);
}

TEST_CASE("a formula past a limit is refused before the work is done") {
  std::string chain = "1";
  for (int i = 0; i < 100'000; ++i) chain += "+1";
  CHECK(Value(chain)(0) == 100'001);
  CheckRefusals({{std::string(100'000, '('), "limit of 64 levels"},
                 {std::string(100'000, '['), "limit of 64 levels"},
                 {std::string(2'000'000, '1'), "limit of 1000000 characters"},
                 {"zeros(1e5)", "the limit of 2048"},
                 {"kron(eye(100), eye(100))", "past the limit of 2048"},
                 {"1:1e300", "past the limit of 2e+10 operations"},
                 {"expm(eye(2000))", "past the limit of 2e+10 operations"}},
                Value);
}

// A formula in x and y, lowered once.
struct Lowered {
  explicit Lowered(const std::string& text)
      : root(Formula(text).LowerScalar(
            {{"M", Value("M")}}, {{"x", graph.Variable(0)}, {"y", graph.Variable(1)}}, graph)) {}

  double At(NodeId node, double x, double y) const {
    return graph.Evaluate(std::vector{x, y})[static_cast<std::size_t>(node)];
  }

  Graph graph;
  NodeId root;
};

TEST_CASE("the graph of a formula has the value that the formula has") {
  const std::string text = GENERATE(
      "[x y] * M * [x; y]", "sum(M \\ [x; 1]) - trace(blkdiag(x, M, y)^2)", "0 - x / 1 + 0 * y",
      "norm(kron([x 2], [1 y])) + sum(diag(diag([x y])))", "(x < y) * -1 * x^y + y^0");
  INFO(text);
  const Lowered lowered(text);
  const Matrix direct =
      EvaluateFormula(text, {{"M", Value("M")}, {"x", Value("0.3")}, {"y", Value("1.7")}});
  CHECK(lowered.At(lowered.root, 0.3, 1.7) == Approx(direct(0)).epsilon(1e-14));
  CHECK_THAT(ErrorOf([] { Lowered("eye(x)"); }), Catch::Contains("parameters alone"));
  CHECK_THAT(ErrorOf([] { Lowered("[x y]"); }), Catch::Contains("found a 1 x 2 matrix"));
}

TEST_CASE("each operation's partial derivatives agree with differences") {
  using formula::Op;
  for (auto code = static_cast<int>(Op::kNegate); code <= static_cast<int>(Op::kNotEqual); ++code) {
    const auto op = static_cast<Op>(code);
    Lowered on("x");
    const NodeId node = on.graph.Apply(op, on.graph.Variable(0), on.graph.Variable(1));
    for (int operand = 0; operand < NumOperands(op); ++operand) {
      CAPTURE(code, operand);
      const NodeId partial = on.graph.Partial(node, operand);
      const double dx = operand == 0 ? 1e-6 : 0, dy = 1e-6 - dx;
      const double slope =
          (on.At(node, 0.7 + dx, 0.3 + dy) - on.At(node, 0.7 - dx, 0.3 - dy)) / 2e-6;
      CHECK(on.At(partial, 0.7, 0.3) == Approx(slope).margin(1e-8).epsilon(1e-8));
    }
  }
}

TEST_CASE("a formula over columns takes their names, and passes on what is missing") {
  const ColumnFormula ratio("K.a(1, 2) / 'my cost' + 0 * nash-gap + 2^3^2");
  CHECK(ratio.columns() == std::vector<std::string>{"K.a(1,2)", "my cost", "nash-gap"});
  CHECK(ratio(std::vector{1.0, 4.0, 7.0}) == 512.25);
  CHECK(std::isinf(ratio(std::vector{1.0, 0.0, 7.0})));
  CHECK(std::isnan(ratio(std::vector{1.0, 4.0, std::nan("")})));
}

}  // namespace
}  // namespace lqgame::test
