// What the filters read, and the two gains that results give for them.
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

TEST_CASE("the first reading is used only on request") {
  const Game game = FromText(
      "{A: 1, horizon: 2, X0: 100, W: 0.01, players: [{name: p, B: 1, C: 1, V: 0.01}], "
      "cost: {Q: 1, R: 1}}");
  CHECK(Solved(game).cost() == Approx(300.03));
  const Result result = Solved(game, "forward-backward:estimator=(paper:first_reading=true)");
  CHECK(result.cost() == Approx(250.035));
  CHECK(RelativeError(result.cost(), Solved(game, "lqg").cost()) < 1e-12);
}

TEST_CASE("results give the corrector gain beside the predictor gain") {
  const Game game = FromText(
      "{A: [[0.9, 1], [0, 0]], W: 1, players: [{name: p, B: [0, 1], C: [[1, 0]], V: 1}], "
      "cost: {Q: 1, R: 1}}");
  const std::string estimator = GENERATE("paper", "exact", "kalman");
  const auto matrices = Solved(game, "policy-iteration:estimator=" + estimator).details.matrices;
  CHECK(matrices.at("M.p")[0](0, 0) == Approx(0.7210).margin(5e-5));
  CHECK(matrices.at("L.p")[0](0, 0) == Approx(0.6489).margin(5e-5));
  CHECK(matrices.at("M.p")[0](1, 0) == Approx(0).margin(1e-12));
}

TEST_CASE("the paper's predictor gain is its corrector gain moved on by one step") {
  const Game game(UnequalGame(1, 6));
  const auto matrices = Solved(game).details.matrices;
  const Player &first = game.player(0), &second = game.player(1);
  for (int t = 1; t < 6; ++t) {
    const Matrix A = game.model().A + Times({Columns(game.model().B, second.inputs),
                                             matrices.at("K." + second.name)[t]});
    CHECK(RelativeError(Times({A, matrices.at("M." + first.name)[t]}),
                        matrices.at("L." + first.name)[t]) < 1e-10);
  }
}

TEST_CASE("one player's filter is the best one with correlated noise too") {
  const Game game = FromText(
      "{A: [[0.9, 1], [0, 0.5]], W: 1, players: [{name: p, B: [0, 1], C: [[1, 0]], V: 1, "
      "S: [0.5, -0.6]}], cost: {Q: 1, R: 1}}");
  const std::string estimator = GENERATE("paper", "exact");
  const Result result = Solved(game, "policy-iteration:estimator=" + estimator);
  CHECK(result.certificate.value_or(Certificate{}).gap < 1e-10);
}

}  // namespace
}  // namespace lqgame::test
