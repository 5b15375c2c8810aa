// The fixed-point solvers, on maps that have nothing to do with games.
#include <cmath>

#include "lqgame/fixed_point.h"
#include "lqgame/registry.h"
#include "support/catch.h"

namespace lqgame::test {
namespace {

// T acts on each entry alone.
class EntrywiseMap : public FixedPointMap {
 public:
  EntrywiseMap(double start, std::function<double(double)> map)
      : start_(Vector::LinSpaced(3, start, start + 0.02)), map_(std::move(map)) {}

  const Vector& start() const override { return start_; }
  void Apply(const Vector& x, Vector* image) override { *image = x.unaryExpr(map_); }
  std::string Objection(const Vector& x) override {
    return x.minCoeff() < least_admissible ? "it is too small" : "";
  }

  double least_admissible = -1e300;

 private:
  Vector start_;
  std::function<double(double)> map_;
};

FixedPoint SolveWith(const PluginChoice& solver, FixedPointMap& map) {
  return Registry().Create<FixedPointSolver>(solver)->Solve(map, {.max_iterations = 100'000});
}

double Distance(const FixedPoint& found, double expected) {
  return (found.x.array() - expected).abs().maxCoeff();
}

const auto kEverySolver = {"iterate", "damped", "damped:adaptive=true", "anderson", "newton"};

TEST_CASE("every solver finds the fixed point of the cosine") {
  for (const char* solver : kEverySolver) {
    CAPTURE(solver);
    EntrywiseMap map(0, [](double x) { return std::cos(x); });
    const FixedPoint found = SolveWith(solver, map);
    CHECK(found.summary.converged());
    CHECK(Distance(found, 0.7390851332151607) < 2e-9);
    CHECK(found.summary.iterations == std::ssize(found.summary.history));
  }
}

TEST_CASE("the tolerance is on the error and not on the step") {
  EntrywiseMap map(0, [](double x) { return 0.999 * x + 0.001; });
  const FixedPoint plain = SolveWith("iterate", map);
  CHECK(plain.summary.converged());
  CHECK(Distance(plain, 1) < 1.1e-9);
  for (const char* solver : {"anderson", "newton"}) {
    const FixedPoint fast = SolveWith(solver, map);
    CHECK(fast.summary.converged());
    CHECK(100 * fast.summary.iterations < plain.summary.iterations);
  }
}

TEST_CASE("damping tames a map that overshoots") {
  EntrywiseMap map(0, [](double x) { return 5 - 4 * x; });
  CHECK(SolveWith("iterate", map).summary.status == Status::kDiverged);
  CHECK(SolveWith("damped:step=0.5", map).summary.status == Status::kDiverged);
  for (const char* solver : {"damped:step=0.1", "damped:step=1,adaptive=true"}) {
    CAPTURE(solver);
    const FixedPoint found = SolveWith(solver, map);
    CHECK(found.summary.converged());
    CHECK(Distance(found, 1) < 2e-9);
  }
}

TEST_CASE("no solver succeeds where there is no fixed point") {
  for (const char* solver : kEverySolver) {
    CAPTURE(solver);
    EntrywiseMap map(0, [](double x) { return x * x + 1; });
    CHECK_FALSE(SolveWith(solver, map).summary.converged());
  }
}

TEST_CASE("iterates that run away do not converge, though their relative residual falls") {
  for (const char* solver : kEverySolver) {
    CAPTURE(solver);
    EntrywiseMap map(1, [](double x) { return x + std::sqrt(std::abs(x)); });
    const auto solve = Registry().Create<FixedPointSolver>(solver);
    CHECK_FALSE(solve->Solve(map, {.tolerance = 1e-2, .max_iterations = 5000}).summary.converged());
  }
}

TEST_CASE("a solve stops at the round-off of its map, and converges only if that is small") {
  // The last bits of x decide the noise.
  const auto noisy = [](double size) {
    return EntrywiseMap(0, [size](double x) { return x / 2 + 1 + size * std::sin(1e17 * x); });
  };
  for (const char* solver : {"iterate", "damped", "anderson"}) {
    CAPTURE(solver);
    EntrywiseMap slightly = noisy(1e-7), very = noisy(1e-4);
    const FixedPoint found = SolveWith(solver, slightly);
    CHECK(found.summary.converged());
    CHECK(found.summary.iterations < 100);
    CHECK(Distance(found, 2) < 1e-5);
    CHECK_THAT(found.summary.message, Catch::Contains("round-off"));
    const Summary rough = SolveWith(solver, very).summary;
    CHECK(rough.status == Status::kNotConverged);
    CHECK(rough.iterations < 100);
  }
}

TEST_CASE("a cycle is a stall, however slowly it tightens") {
  EntrywiseMap map(1, [](double x) { return -x * (1 - 1e-7); });
  const Summary summary = SolveWith("iterate", map).summary;
  CHECK_THAT(summary.message, Catch::Contains("stalled"));
  CHECK(summary.iterations < 10'000);
}

TEST_CASE("a fixed point that the map objects to is not a solution") {
  for (const char* solver : kEverySolver) {
    CAPTURE(solver);
    EntrywiseMap map(0, [](double x) { return x / 2 + 1; });
    map.least_admissible = 3;
    const Summary summary = SolveWith(solver, map).summary;
    CHECK(summary.status == Status::kDiverged);
    CHECK_THAT(summary.message, Catch::Contains("it is too small"));
  }
}

TEST_CASE("newton passes over a root that is not a solution") {
  // The roots are 0, which repels, and 1.
  EntrywiseMap map(1e-3, [](double x) { return 2 * x / (1 + x); });
  map.least_admissible = 0.5;
  const FixedPoint found = SolveWith("newton:warm_start=0", map);
  CHECK(found.summary.converged());
  CHECK(Distance(found, 1) < 2e-9);
}

TEST_CASE("a map's own reason for being undefined reaches the summary") {
  EntrywiseMap map(0, [](double x) {
    if (x > 2.5) throw SolveError(Status::kUnbounded, "past the edge");
    return x + 1;
  });
  const Summary summary = SolveWith("iterate", map).summary;
  CHECK(summary.status == Status::kUnbounded);
  CHECK(summary.message == "at iteration 4, past the edge");
}

TEST_CASE("a solver's claim is checked") {
  class Boaster final : public FixedPointSolver {
    void DoSolve(FixedPointProblem& problem) override {
      while (problem.Continue(problem.start(), problem.start())) {
      }
    }
  };
  EntrywiseMap map(0, [](double x) { return std::cos(x); });
  const Summary summary = Boaster().Solve(map).summary;
  CHECK(summary.status == Status::kFailed);
  CHECK_THAT(summary.message, Catch::Contains("true residual"));
}

}  // namespace
}  // namespace lqgame::test
