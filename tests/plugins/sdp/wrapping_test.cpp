// The manual's example of a plugin that wraps others, which is fallback.h.
#include "fallback.h"
#include "lqgame/conformance.h"
#include "support/catch.h"
#include "support/games.h"
#include "support/paths.h"

namespace lqgame {
namespace {

Registry WithFallback() {
  Registry registry;
  registry.Add(DescribeFallback());
  return registry;
}

TEST_CASE("the manual shows the wrapper that is tested") {
  CHECK_THAT(
      test::ReadFile(test::SourceDirectory() / "docs/plugins.md"),
      Catch::Contains(test::ReadFile(test::SourceDirectory() / "tests/plugins/sdp/fallback.h")));
}

TEST_CASE("a wrapper gives the answer of the method that it chose") {
  const Registry registry = WithFallback();
  const Game safe = test::Shipped("equal-sensors"), exploitable = test::Shipped("noisy-pursuer");
  CHECK(Solve(safe, {.method = "fallback"}, registry).cost() ==
        test::Solved(safe, "forward-backward").cost());
  const Result result =
      Solve(exploitable, {.method = "fallback:first=(forward-backward:solver=anderson)"}, registry);
  CHECK(result.cost() == test::Solved(exploitable, "sdp").cost());
  CHECK_THAT(result.method.ToString(), Catch::Contains("anderson"));
  CHECK_THROWS_WITH(
      Solve(test::Shipped("equal-sensors", {"horizon=5"}), {.method = "fallback"}, registry),
      Catch::Contains("infinite horizon"));
}

TEST_CASE("the wrapper passes the conformance suite") {
  for (const conformance::Outcome& outcome :
       conformance::CheckPlugin(WithFallback(), PluginKind::kMethod, "fallback")) {
    CAPTURE(outcome.check, outcome.reason);
    CHECK(outcome.verdict != conformance::Verdict::kFailed);
  }
}

}  // namespace
}  // namespace lqgame
