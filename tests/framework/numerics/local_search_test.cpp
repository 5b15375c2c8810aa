#include "lqgame/local_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "lqgame/interrupt.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

constexpr std::array kSearchStart = {-1.2, 1.0};

// Rosenbrock's function is |f|², and its minimum at (1, 1) is the root of f.
bool Valley(const double* x, double* f, double* jacobian) {
  f[0] = 10 * (x[1] - x[0] * x[0]);
  f[1] = 1 - x[0];
  if (jacobian != nullptr) std::ranges::copy(std::array{-20 * x[0], 10.0, -1.0, 0.0}, jacobian);
  return true;
}

bool Rosenbrock(const double* x, double* value, double* gradient) {
  std::array<double, 2> f{};
  std::array<double, 4> J{};
  Valley(x, f.data(), J.data());
  *value = f[0] * f[0] + f[1] * f[1];
  for (int j = 0; gradient != nullptr && j < 2; ++j)
    gradient[j] = 2 * (f[0] * J[j] + f[1] * J[2 + j]);
  return true;
}

TEST_CASE("BFGS and L-BFGS find the minimum") {
  double least = HUGE_VAL;
  const auto evaluate = [&](const double* x, double* value, double* gradient) {
    Rosenbrock(x, value, gradient);
    least = std::min(least, *value);
    return true;
  };
  Minimize({.size = 2, .evaluate = evaluate, .memory = GENERATE(0, 5), .max_iterations = 200},
           kSearchStart.data());
  CHECK(least < 1e-15);
}

TEST_CASE("Newton's method finds the root, and stops when it is told to") {
  int at_root = 0;
  const auto proceed = [&](const double* x) {
    if (std::hypot(x[0] - 1, x[1] - 1) < 1e-3) ++at_root;
    return at_root == 0;
  };
  FindRoot({.size = 2, .evaluate = Valley, .proceed = proceed}, kSearchStart.data());
  CHECK(at_root == 1);
}

TEST_CASE("An exception ends a search at once, and reaches the caller") {
  const int last_call = GENERATE(1, 2, 3, 6);
  int calls = 0;
  const auto interrupting = [&](auto function) {
    return [&, function](const double* x, double* values, double* slopes) {
      if (++calls == last_call) throw Interrupted();
      return function(x, values, slopes);
    };
  };
  CHECK_THROWS_AS(Minimize({2, interrupting(Rosenbrock)}, kSearchStart.data()), Interrupted);
  CHECK(std::exchange(calls, 0) == last_call);
  CHECK_THROWS_AS(FindRoot({2, interrupting(Valley)}, kSearchStart.data()), Interrupted);
  CHECK(calls == last_call);
  const auto refuse = [](auto) -> bool { throw Interrupted(); };
  CHECK_THROWS_AS(Minimize({2, Rosenbrock, refuse}, kSearchStart.data()), Interrupted);
  CHECK_THROWS_AS(FindRoot({2, Valley, refuse}, kSearchStart.data()), Interrupted);
}

TEST_CASE("A search takes no unknowns, and refuses a setting out of range") {
  CHECK_NOTHROW(Minimize({}, nullptr));
  CHECK_NOTHROW(FindRoot({}, nullptr));
  CHECK_THROWS_AS(Minimize({.size = 2, .evaluate = Rosenbrock, .memory = -1}, kSearchStart.data()),
                  std::invalid_argument);
  CHECK_THROWS_AS(
      FindRoot({.size = 2, .evaluate = Valley, .max_iterations = -1}, kSearchStart.data()),
      std::invalid_argument);
}

}  // namespace
}  // namespace lqgame::test
