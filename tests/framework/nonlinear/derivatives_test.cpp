#include <fmt/format.h>

#include <array>
#include <random>

#include "lqgame/autodiff.h"
#include "lqgame/discretization.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

// A smooth formula in a, b, u and t, whose every function stays inside its domain.
std::string RandomSmoothFormula(std::mt19937_64& random, int depth) {
  static const std::array leaves{"a", "b", "u", "a", "b", "u", "0.7", "(t/4)"};
  static const std::array forms{"({0} + {1})",
                                "({0} - {1})",
                                "({0} * {1})",
                                "({0} / (2 + {1}^2))",
                                "(-{0})",
                                "{0}^3",
                                "(1 + {0}^2)^sin({1})",
                                "sqrt(1 + {0}^2)",
                                "exp(sin({0}))",
                                "log(1 + {0}^2)",
                                "log10(2 + cos({0}))",
                                "tan(sin({0}))",
                                "asin(sin({0})/2)",
                                "acos(sin({0})/2)",
                                "atan({0})",
                                "atan2({0}, 2 + sin({1}))",
                                "sinh(tanh({0}))",
                                "cosh(tanh({0}))",
                                "softplus({0})",
                                "hypot({0}, 2 + cos({1}))",
                                "abs(sin({0}) - 2)",
                                "min(sin({0}), 3 + cos({1}))",
                                "max(sin({0}), 3 + cos({1}))",
                                "mod(7 + sin({0}), 5 + cos({1})/2)"};
  if (depth == 0) return leaves[random() % leaves.size()];
  const std::string first = RandomSmoothFormula(random, depth - 1);
  const std::string second = RandomSmoothFormula(random, depth - 1);
  return "(" + fmt::format(fmt::runtime(forms[random() % forms.size()]), first, second) + ")";
}

Game GameOfFormulas(const std::string& a, const std::string& b, const std::string& cost,
                    const std::string& more = "") {
  return FromText(
      fmt::format("horizon: 9\nstates: [a, b]\ndynamics:\n  a: {}\n  b: {}\n"
                  "players: [{{name: p, inputs: [u]}}]\ncost:\n  stage: {}\n{}",
                  a, b, cost, more));
}

struct Derivatives {
  Matrix jacobian, hessian;
};

Derivatives Exact(const SmoothFunction& f, const Vector& z, const Vector& weights) {
  Derivatives found{Matrix::Ones(f.num_values(), z.size()), Matrix::Zero(z.size(), z.size())};
  f.Jacobian(3, z, &found.jacobian);
  f.AddHessian(3, z, weights, &found.hessian);
  return found;
}

void CheckAgainstDifferences(const SmoothFunction& f, std::mt19937_64& random) {
  const Vector z = Uniform(random, f.num_arguments(), 1);
  const Vector weights = Uniform(random, f.num_values(), 1);
  const Derivatives exact = Exact(f, z, weights);
  Derivatives differenced{Matrix(), Matrix::Zero(z.size(), z.size())};
  f.SmoothFunction::Jacobian(3, z, &differenced.jacobian);
  f.SmoothFunction::AddHessian(3, z, weights, &differenced.hessian);
  CHECK((exact.jacobian - differenced.jacobian).norm() < 1e-7 * (1 + exact.jacobian.norm()));
  CHECK((exact.hessian - differenced.hessian).norm() < 1e-5 * (1 + exact.hessian.norm()));
}

TEST_CASE("The derivatives of random formulas agree with finite differences") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 150; ++trial) {
    const std::array formulas{RandomSmoothFormula(random, 3), RandomSmoothFormula(random, 2),
                              RandomSmoothFormula(random, 3)};
    CAPTURE(formulas[0], formulas[1], formulas[2]);
    const Discretization equations(GameOfFormulas(formulas[0], formulas[1], formulas[2]));
    CHECK(equations.exact_derivatives());
    CheckAgainstDifferences(equations.step(), random);
  }
}

TEST_CASE("The derivatives of a Runge-Kutta step agree with finite differences") {
  std::mt19937_64 random(2);
  for (int substeps = 1; substeps <= 12; ++substeps) {
    const std::array formulas{RandomSmoothFormula(random, 2), RandomSmoothFormula(random, 2),
                              RandomSmoothFormula(random, 2)};
    CAPTURE(formulas[0], formulas[1], formulas[2]);
    const Discretization equations(GameOfFormulas(
        "sin(" + formulas[0] + " + b)", "a*u + sin" + formulas[1], formulas[2],
        fmt::format("time: continuous\nsample_time: 0.4\ndiscount_rate: 1\nsubsteps: {}",
                    substeps)));
    CheckAgainstDifferences(equations.step(), random);
  }
}

TEST_CASE("A Runge-Kutta step is of fourth order") {
  // From a = 1 and b = 0, a = 1 / (1 + s) and b = log(1 + s), and the cost is 1 − 1 / (1 + s).
  const auto error = [](int substeps) {
    Vector value;
    Discretization(
        GameOfFormulas("-a^2", "a", "a^2",
                       fmt::format("time: continuous\nsample_time: 1\nsubsteps: {}", substeps)))
        .step()
        .Evaluate(0, Vector::Unit(3, 0), &value);
    return std::abs(value(0) - 0.5) + std::abs(value(1) - std::log(2)) + std::abs(value(2) - 0.5);
  };
  CHECK(error(16) < 1e-6);
  CHECK(error(16) / error(32) > 14);
}

TEST_CASE("Jets give the derivatives that formulas do") {
  const Game formulas = GameOfFormulas(
      "atan2(a, 2) * softplus(b*u) + t*b^2 - hypot(a, 3)/cosh(u) + abs(a - 5) + (2 + a)^b",
      "tan(a/2) + asin(b/2)*acos(u/2) + exp(-a)*log(2 + b) + sinh(a)*tanh(b) + max(atan(u), -9)",
      "0");
  const SharedFunction jets = AutoDiff<3>([](int t, const auto& z) {
    const auto& [a, b, u] = z;
    return std::array{atan2(a, 2) * softplus(b * u) + t * pow(b, 2) - hypot(a, 3) / cosh(u) +
                          abs(a - 5) + pow(2 + a, b),
                      tan(a / 2) + asin(b / 2) * acos(u / 2) + exp(-a) * log(2 + b) +
                          sinh(a) * tanh(b) + max(atan(u), -9)};
  });
  std::mt19937_64 random(3);
  for (int trial = 0; trial < 10; ++trial) {
    const Vector z = trial == 0 ? Matrix::Zero(3, 1) : Uniform(random, 3, 1);
    const Vector weights = Uniform(random, 2, 1);
    const Derivatives expected = Exact(*formulas.nonlinear()->dynamics, z, weights);
    const Derivatives found = Exact(*jets, z, weights);
    CHECK(RelativeError(found.jacobian, expected.jacobian) < 1e-13);
    CHECK(RelativeError(found.hessian, expected.hessian) < 1e-13);
    CheckAgainstDifferences(*jets, random);
  }
}

}  // namespace
}  // namespace lqgame::test
