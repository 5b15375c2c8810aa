#include "lqgame/conformance.h"

#include <algorithm>

#include "support/catch.h"
#include "support/program.h"

namespace lqgame::conformance {
namespace {

/// Each failed check with its reason, one to a line.
std::string Failures(const Registry& registry, PluginKind kind, const PluginChoice& choice) {
  std::string failures;
  for (const Outcome& outcome : CheckPlugin(registry, kind, choice)) {
    if (outcome.verdict != Verdict::kFailed) continue;
    failures += outcome.check + ": " + outcome.reason + '\n';
  }
  return failures;
}

TEST_CASE("Every built-in plugin passes the conformance suite") {
  const Registry registry;
  REQUIRE_FALSE(registry.List().empty());
  for (const PluginInfo& plugin : registry.List()) {
    CAPTURE(ToString(plugin.factory.kind), plugin.name);
    CHECK(Failures(registry, plugin.factory.kind, plugin.name) == "");
  }
}

TEST_CASE("Built-in plugins conform with other options too") {
  const auto [kind, choice] = GENERATE(table<PluginKind, std::string>({
      {PluginKind::kEstimator, "paper:noise=shared"},
      {PluginKind::kSolver, "damped:adaptive=true"},
      {PluginKind::kMethod, "forward-backward:solver=newton"},
  }));
  CAPTURE(choice);
  CHECK(Failures({}, kind, choice) == "");
}

TEST_CASE("The conformance suite fails a faulty plugin") {
  Registry registry;
  registry.Load(test::SampleLibrary("misbehaving"));
  const PluginKind kind = GENERATE(PluginKind::kEstimator, PluginKind::kController,
                                   PluginKind::kSolver, PluginKind::kMethod);
  const std::string fault = GENERATE("throw", "throw-int", "nan", "size", "constructor");
  CAPTURE(ToString(kind), fault);
  CHECK_THAT(Failures(registry, kind, "faulty:fault=" + fault), Catch::Contains("'faulty'"));
}

}  // namespace
}  // namespace lqgame::conformance
