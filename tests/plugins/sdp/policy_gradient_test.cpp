// Descent-ascent, judged by the certificate and by the Riccati equation.
#include "support/catch.h"
#include "support/games.h"

namespace lqgame {
namespace {

double GapOf(const Result& result) { return result.certificate.value_or(Certificate{}).gap; }

TEST_CASE("policy-gradient narrows the gap of its start, with the same memory") {
  const Game game = GENERATE(test::Shipped("equal-sensors"), test::Shipped("shared-resource"),
                             test::Shipped("tracking", {"horizon=10"}));
  CAPTURE(game.name());
  const Result start = test::Solved(game, "forward-backward");
  const Result result = test::Solved(game, "policy-gradient");
  CHECK(GapOf(result) < GapOf(start) / 3);
  CHECK(result.strategies[0].memory() == start.strategies[0].memory());
  CHECK(std::ssize(result.summary.history) == result.summary.iterations);
}

TEST_CASE("with the state in view, policy-gradient finds the saddle point from an idle maximiser") {
  const Game game = Game(test::UnequalGame(GENERATE(1U, 2U))).WithStateSeenBy({0, 1});
  const Result result = test::Solved(game, "policy-gradient:start=lqg,tolerance=1e-12");
  const Result saddle = test::Solved(game, "full-information");
  for (int i = 0; i < 2; ++i) {
    CHECK(test::RelativeError(result.strategies[i].D[0], saddle.strategies[i].D[0]) < 1e-4);
  }
}

TEST_CASE("policy-gradient cuts its start to the order asked for") {
  const Result result = test::Solved(Game(test::UnequalGame(1)), "policy-gradient:order=2");
  CHECK(result.strategies[0].memory() == 2);
  CHECK(result.strategies[1].memory() == 2);
}

TEST_CASE("policy-gradient does not claim a point that it has not reached") {
  const Game game = test::Shipped("noisy-pursuer");
  const Result unfinished = Solve(game, {.method = "policy-gradient:max_iterations=50"});
  CHECK(unfinished.summary.status == Status::kNotConverged);
  CHECK(unfinished.strategies.size() == 2);

  // With no penalty to speak of, the maximiser drives the loop to the edge of stability.
  const Game lawless = test::Shipped("tracking", {"cost.R.gust=-0.01"});
  CHECK_FALSE(Solve(lawless, {.method = "policy-gradient:start=lqg,step=1"}).converged());
  CHECK_THAT(Solve(lawless, {.method = "policy-gradient:start=sdp"}).summary.message,
             Catch::Contains("its start, method 'sdp', gave no strategies"));
  CHECK_THROWS_WITH(
      Solve(test::Shipped("shared-resource"), {.method = "policy-gradient:start=sdp"}),
      Catch::Contains("its start, method 'sdp', cannot"));
}

}  // namespace
}  // namespace lqgame
