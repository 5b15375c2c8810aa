// Solvers and methods in Python.
#include <limits>

#include "lqgame/method.h"
#include "lqgame/recorder.h"
#include "plugins.h"
#include "records.h"

namespace lqgame::python {
namespace {

using Problem = Loan<FixedPointProblem>;
using Progress = Loan<Recorder>;

class PythonSolver final : public FixedPointSolver {
 public:
  explicit PythonSolver(Held instance) : instance_(std::move(instance)) {}

  std::string Refusal(Index unknowns) const override { return RefusalOf(instance_, unknowns); }

 private:
  void DoSolve(FixedPointProblem& problem) override {
    Invoke([&] {
      Problem::Lend(problem, [&](nb::handle loan) {
        instance_.get().attr("solve")(Bridge("Problem")(loan));
      });
    });
  }

  Held instance_;
};

class PythonMethod final : public Method {
 public:
  explicit PythonMethod(const Held& instance)
      : instance_(instance), nonlinear_(FlagOf(instance, "takes_nonlinear_games")) {}

  std::string Refusal(const Game& game) const override { return RefusalOf(instance_, game); }
  bool takes_nonlinear_games() const override { return nonlinear_; }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    Recorder recorder(std::numeric_limits<int>::max(), callback);
    Solution solution;
    const auto solve = [&](nb::handle loan) {
      const nb::object found = Bridge("run_method")(instance_.get(), ToPython(game), loan);
      solution.summary =
          recorder.Summarize(Returned<Status>(found.attr("status"), label(), "status"),
                             Returned<std::string>(found.attr("message"), label(), "message"));
      solution.strategies = Returned<Profile>(found.attr("strategies"), label(), "strategies");
      solution.details = Returned<Details>(found.attr("details"), label(), "details");
    };
    Invoke([&] { Progress::Lend(recorder, solve); });
    return solution;
  }

  Held instance_;
  bool nonlinear_;
};

class PythonMap final : public FixedPointMap {
 public:
  PythonMap(nb::handle function, Vector start) : function_(function), start_(std::move(start)) {}

  const Vector& start() const override { return start_; }

  void Apply(const Vector& x, Vector* image) override {
    Invoke([&] { *image = Returned<Vector>(function_(ToPython(x)), "the map"); });
    if (image->size() == x.size()) return;
    throw SolveError(Status::kFailed,
                     "the map returned a vector of another size than its argument");
  }

 private:
  nb::handle function_;
  Vector start_;
};

/// Passes a part's iterations on to the progress of the Python method that runs it.
IterationCallback Forwarding(nb::handle progress) {
  if (progress.is_none()) return {};
  return [progress](const Iteration& iteration) {
    bool wanted = false;
    Invoke([&] { Assign(progress.attr("proceed")(iteration.residual), "", &wanted); });
    return wanted;
  };
}

nb::tuple FindFixedPoint(const Part& part, nb::handle function, nb::handle start, double tolerance,
                         int max_iterations, nb::handle progress) {
  PythonMap map(function, Read<Vector>(start, "start"));
  const StoppingRule rule{tolerance, max_iterations, Forwarding(progress)};
  const FixedPoint found =
      part.Use<FixedPointSolver>([&](FixedPointSolver& solver) { return solver.Solve(map, rule); });
  return nb::make_tuple(ToPython(found.x), ToPython(found.summary.status),
                        ToPython(found.summary.message));
}

nb::tuple SolveByPart(const Part& part, const Game& game, nb::handle progress) {
  const IterationCallback callback = Forwarding(progress);
  const Solution found =
      part.Use<Method>([&](Method& method) { return method.Solve(game, callback); });
  return nb::make_tuple(ToPython(found.strategies), ToPython(found.summary.status),
                        ToPython(found.summary.message), ToPython(found.details));
}

/// A wrong type is the solver's fault, as a wrong size is.
Vector Point(nb::handle x) { return Returned<Vector>(x, "the solver", "x"); }

void BindProblem(nb::module_& module) {
  nb::class_<Problem>(module, "Problem")
      .def("start",
           [](const Problem& self) {
             return ToPython(self.Use([](FixedPointProblem& problem) { return problem.start(); }));
           })
      .def("apply",
           [](const Problem& self, nb::handle x) {
             return ToPython(self.Use([x = Point(x)](FixedPointProblem& problem) {
               Vector image;
               return problem.Apply(x, &image) ? std::optional(std::move(image)) : std::nullopt;
             }));
           })
      .def("scale",
           [](const Problem& self, nb::handle x) {
             return ToPython(self.Use([x = Point(x)](FixedPointProblem& problem) {
               Vector scale;
               problem.Scale(x, &scale);
               return scale;
             }));
           })
      .def("residual",
           [](const Problem& self, nb::handle x, nb::handle image) {
             return self.Use([x = Point(x), image = Point(image)](FixedPointProblem& problem) {
               return problem.Residual(x, image);
             });
           })
      .def("admissible",
           [](const Problem& self, nb::handle x) {
             return self.Use(
                 [x = Point(x)](FixedPointProblem& problem) { return problem.Admissible(x); });
           })
      .def("proceed",
           [](const Problem& self, nb::handle x, nb::handle image) {
             return self.Use([x = Point(x), image = Point(image)](FixedPointProblem& problem) {
               return problem.Continue(x, image);
             });
           })
      .def("give_up", [](const Problem& self, const std::string& reason) {
        self.Use([&](FixedPointProblem& problem) { problem.GiveUp(reason); });
      });
}

}  // namespace

std::unique_ptr<Plugin> NewSolver(const Held& instance) {
  return std::make_unique<PythonSolver>(instance);
}

std::unique_ptr<Plugin> NewMethod(const Held& instance) {
  return std::make_unique<PythonMethod>(instance);
}

void BindIterations(nb::module_& module) {
  BindProblem(module);
  nb::class_<Progress>(module, "Progress").def("record", [](const Progress& self, double residual) {
    return self.Use([&](Recorder& recorder) { return recorder.Record(residual); });
  });
  const nb::class_<Part> part(module, "Part");
  module.def("method_refusal", RefusalOfPart<Method, Game>);
  module.def("fixed_point", FindFixedPoint, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  module.def("solve_by_part", SolveByPart, nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace lqgame::python
