// Plugins that come from elsewhere than a library: their factories, identity and interruption.
#include "lqgame/interrupt.h"
#include "lqgame/solve.h"
#include "support/catch.h"
#include "support/games.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame {
namespace {

class Counting final : public FixedPointSolver {
 public:
  explicit Counting(int* steps) : steps_(steps) {}

 private:
  void DoSolve(FixedPointProblem& problem) override {
    Vector x = problem.start(), image;
    for (; problem.Apply(x, &image) && problem.Continue(x, image); ++*steps_) x = image;
  }

  int* steps_;
};

PluginInfo CountingInfo(int* steps, const std::string& fingerprint = "") {
  return {.name = "counting",
          .summary = "Counts its steps.",
          .factory = {PluginKind::kSolver},
          .create = [steps](const Options&) { return std::make_unique<Counting>(steps); },
          .fingerprint = fingerprint};
}

constexpr const char* kCountingMethod = "forward-backward:solver=counting";

TEST_CASE("A plugin's code is known by its fingerprint, at any depth") {
  const auto identify = [](const std::string& fingerprint, const char* method) {
    Registry registry;
    registry.Add(CountingInfo(nullptr, fingerprint));
    return registry.Fingerprint(PluginKind::kMethod, method);
  };
  CHECK(identify("", "forward-backward").has_value());
  CHECK_FALSE(identify("", kCountingMethod).has_value());
  CHECK(identify("one", kCountingMethod) == identify("one", kCountingMethod));
  CHECK(identify("one", kCountingMethod) != identify("two", kCountingMethod));
}

TEST_CASE("A library that was replaced after its loading is no longer known") {
  const test::TemporaryDirectory folder;
  const auto library = folder.Write("libcopy.so", test::ReadFile(test::SampleLibrary("working")));
  Registry registry;
  registry.Load(library);
  CHECK(registry.Fingerprint(PluginKind::kSolver, "halfway").has_value());
  last_write_time(library, last_write_time(library) + std::chrono::seconds(1));
  CHECK_FALSE(registry.Fingerprint(PluginKind::kSolver, "halfway").has_value());
}

TEST_CASE("A loader reads other files, and a plugin can be removed") {
  const test::TemporaryDirectory folder;
  Registry registry;
  registry.SetLoader(".txt", [](const auto&) { return std::vector{CountingInfo(nullptr)}; });
  registry.Load(folder.Write("plugin.txt", ""));
  CHECK_FALSE(registry.Fingerprint(PluginKind::kSolver, "counting").has_value());
  registry.Remove(PluginKind::kSolver, "counting");
  CHECK_THROWS_AS(registry.Find(PluginKind::kSolver, "counting"), InputError);
}

TEST_CASE("An interruption passes every guard, and ends with its scope") {
  int steps = 0;
  Registry registry;
  registry.Add(CountingInfo(&steps));
  const Game game = test::Shipped("equal-sensors");
  {
    const InterruptScope scope([&steps] { return steps >= 3; });
    CHECK_THROWS_AS(Solve(game, {.method = kCountingMethod}, registry), Interrupted);
  }
  CHECK(steps == 3);
  CHECK(Solve(game, {.method = kCountingMethod}, registry).converged());
}

TEST_CASE("a choice that was resolved before follows the registry that is asked now") {
  const Registry whole;
  Registry reduced;
  reduced.Remove(PluginKind::kSolver, "anderson");
  CHECK(whole.Resolve(PluginKind::kMethod, "policy-iteration").options.at("starts") == "0");
  CHECK_THROWS_WITH(reduced.Resolve(PluginKind::kMethod, "policy-iteration"),
                    Catch::Contains("unknown solver 'anderson'"));
  CHECK(whole.Resolve(PluginKind::kMethod, "policy-iteration:starts=2").options.at("starts") ==
        "2");
  CHECK(whole.Create(PluginKind::kController, "paper")->label() == "controller 'paper'");
  CHECK(whole.Create(PluginKind::kEstimator, "paper")->label() == "estimator 'paper'");
}

}  // namespace
}  // namespace lqgame
