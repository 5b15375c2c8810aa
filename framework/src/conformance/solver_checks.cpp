#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "conformance/check.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::conformance {
namespace {

constexpr double kAccuracy = 1e-6;
constexpr int kMostIterations = 20'000;

class SampleMap final : public FixedPointMap {
 public:
  using Function = std::function<Vector(const Vector&)>;

  SampleMap(Vector start, Function function, Vector units = {})
      : start_(std::move(start)), function_(std::move(function)), units_(std::move(units)) {}

  const Vector& start() const override { return start_; }

  void Apply(const Vector& x, Vector* image) override {
    // Ends the check of a solver that never stops.
    if (++evaluations_ > 50 * kMostIterations) throw std::runtime_error("it does not stop");
    *image = function_(x);
  }

  void Scale(const Vector& x, Vector* scale) const override {
    FixedPointMap::Scale(x, scale);
    if (units_.size() > 0) *scale = units_;
  }

  int evaluations() const { return evaluations_; }

 private:
  Vector start_;
  Function function_;
  Vector units_;
  int evaluations_ = 0;
};

/// x ↦ x* + M (x − x*) with M of spectral radius 0.8, in the given units, where x* is one of each.
SampleMap Contraction(const Vector& units, double start = 0) {
  Matrix M = Scrambled(units.size(), units.size(), 1);
  M *= 0.8 / SpectralRadius(M);
  const auto function = [M, units](const Vector& x) {
    const Vector error = (x - units).cwiseQuotient(units);
    return Vector(units + Product(M, error).cwiseProduct(units));
  };
  return {start * units, function, units};
}

SampleMap ScalarMap(double start, double (*function)(double)) {
  return {Vector::Constant(1, start),
          [function](const Vector& x) { return Vector::Constant(1, function(x(0))); }};
}

/// T(x) − x = √(1 + x²) is not small anywhere, even relative to x.
SampleMap WithoutFixedPoint() {
  return ScalarMap(1, [](double x) { return x + std::hypot(1, x); });
}

FixedPoint RunSolver(const Subject& subject, SampleMap& map,
                     const StoppingRule& rule = {.max_iterations = kMostIterations}) {
  return subject.Create<FixedPointSolver>()->Solve(map, rule);
}

void ExpectToFind(const Subject& subject, SampleMap map, const Vector& solution) {
  const FixedPoint found = RunSolver(subject, map);
  ExpectConverged(found.summary);
  const double error = (found.x - solution).cwiseQuotient(solution).cwiseAbs().maxCoeff();
  Expect(error <= kAccuracy, fmt::format("its relative error is {:.1e} > {}", error, kAccuracy));
}

void FindsContraction(const Subject& subject, const Vector& units, double start) {
  ExpectToFind(subject, Contraction(units, start), units);
}

void FindsRootOfTwo(const Subject& subject) {
  ExpectToFind(subject, ScalarMap(1, [](double x) { return 1 + 1 / (1 + x); }),
               Vector::Constant(1, std::sqrt(2.0)));
}

void FailsHonestly(const Subject& subject) {
  SampleMap map = WithoutFixedPoint();
  const Summary summary = RunSolver(subject, map, {.max_iterations = 200}).summary;
  ExpectOrderlyEnd(summary);
  Expect(!summary.converged(), "it claims to have converged");
}

void CopesWithUndefinedMap(const Subject& subject) {
  SampleMap map = ScalarMap(1, [](double x) {
    if (x > 2) throw SolveError(Status::kDiverged, "the map is not defined beyond 2");
    return 2 + x / 2;
  });
  const Summary summary = RunSolver(subject, map, {.max_iterations = 200}).summary;
  ExpectOrderlyEnd(summary);
  Expect(!summary.converged(), "it claims a fixed point where the map is not defined");
}

void StopsWhenTold(const Subject& subject) {
  SampleMap map = Contraction(Vector::Ones(6));
  std::optional<int> evaluations_at_stop;
  const auto stop = [&](const Iteration&) {
    evaluations_at_stop = evaluations_at_stop.value_or(map.evaluations());
    return false;
  };
  ExpectOrderlyEnd(RunSolver(subject, map, {.callback = stop}).summary);
  Expect(evaluations_at_stop.has_value(), "it never calls Continue");
  // The framework evaluates the map too, to check the answer.
  const int afterwards = map.evaluations() - evaluations_at_stop.value_or(0);
  Expect(afterwards <= 2,
         fmt::format("it applied the map {} times after Continue returned false", afterwards));
}

void RepeatsItself(const Subject& subject) {
  const auto solver = subject.Create<FixedPointSolver>();
  const auto solve = [&solver](Index size) {
    SampleMap map = Contraction(Vector::Ones(size));
    return solver->Solve(map, {.max_iterations = kMostIterations});
  };
  const FixedPoint first = solve(6);
  ExpectOrderlyEnd(solve(3).summary);
  const FixedPoint again = solve(6);
  Expect(Identical(first.x, again.x) && first.summary.iterations == again.summary.iterations,
         "a second solve of the same problem went differently");
}

}  // namespace

std::vector<Check> SolverChecks(const Subject& subject) {
  std::vector<Check> checks = {
      {"solves a linear contraction", [&] { FindsContraction(subject, Vector::Ones(6), 0); }},
      {"solves it in units from 1e-6 to 1e6",
       [&] { FindsContraction(subject, Eigen::Vector4d(1e-6, 1e-2, 1e2, 1e6), 0); }},
      {"accepts a start that is the solution",
       [&] { FindsContraction(subject, Vector::Ones(6), 1); }},
      {"solves a nonlinear map", [&] { FindsRootOfTwo(subject); }},
      {"fails honestly on a map without a fixed point", [&] { FailsHonestly(subject); }},
      {"fails honestly where the map is undefined", [&] { CopesWithUndefinedMap(subject); }},
      {"stops when told to", [&] { StopsWhenTold(subject); }},
      {"gives the same answer when used again", [&] { RepeatsItself(subject); }}};
  AddChecksAsPart(subject, &checks);
  return checks;
}

}  // namespace lqgame::conformance
