// Games in which some errors cost nothing and others never occur.
#include "analysis/penalty.h"
#include "convex/central_path.h"
#include "convex/error_loop.h"
#include "convex/state_feedback.h"
#include "lqgame/guarantee.h"
#include "model/undelayed.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame {
namespace {

/// The noise of the three states and the two readings has `sources` independent parts. The penalty
/// is twice the least.
Game WithDelaysAndSharedNoise(unsigned seed, int own_delay, int other_delay, Index sources) {
  std::mt19937_64 random(seed);
  GameSpec spec = RandomGame({.states = 3, .inputs = {1, 1}, .readings = {1, 1}}, seed);
  const Matrix root = test::Uniform(random, 5, sources);
  const Matrix noise = Congruence(root, Matrix(Matrix::Identity(sources, sources)));
  spec.W = Matrix(noise.topLeftCorner(3, 3));
  spec.V = Matrix(noise.bottomRightCorner(2, 2));
  for (int i = 0; i < 2; ++i) {
    spec.players[i].V = {};
    spec.players[i].S = Matrix(noise.block(0, 3 + i, 3, 1));
    spec.players[i].delay = i == 0 ? own_delay : other_delay;
  }
  const Game game(spec);
  return WithPenaltyScaled(game, 1, 2 * FindLeastPenalty(game).factor);
}

ErrorSystem ErrorSystemOf(const Game& game) {
  const Undelayed plain(game);
  return MakeErrorSystem(plain.game(), SolveStateFeedback(plain.game()));
}

TEST_CASE("with delays and shared noise the guarantee meets a hundredth of its tolerance") {
  const unsigned seed = GENERATE(range(1U, 6U));
  const int own_delay = GENERATE(0, 2), other_delay = GENERATE(0, 3), sources = GENERATE(3, 6);
  CAPTURE(seed, own_delay, other_delay, sources);
  const GuaranteeResult result =
      SolveGuaranteeProgram(WithDelaysAndSharedNoise(seed, own_delay, other_delay, sources), 1e-9);
  INFO(result.message);
  CHECK(result.status == Status::kConverged);
}

TEST_CASE(
    "the central path closes the gap by itself, and no attack bounds more than a gain costs") {
  const unsigned seed = GENERATE(range(1U, 5U));
  CAPTURE(seed);
  const ErrorSystem system = ErrorSystemOf(WithDelaysAndSharedNoise(seed, 0, 2, GENERATE(3, 6)));
  const ObserverGain start = FindBoundedGain(system).value_or(ObserverGain{});
  REQUIRE(start.cost > 0);
  Candidate last{start};
  double highest = BoundFromGain(system, start);
  FollowCentralPath(system, start, [&](const Candidate& found) {
    last = found;
    highest = std::max(highest, found.lower_bound);
    return found.lower_bound > (1 - 1e-8) * found.gain.cost;
  });
  CHECK(last.lower_bound > (1 - 1e-8) * last.gain.cost);

  std::mt19937_64 random(seed);
  for (const double size : {1e-1, 1e-3, 1e-5}) {
    const Attack attack{last.gain.policy + size * test::Uniform(random, 1, system.A.rows()),
                        Matrix::Constant(1, 1, size * size)};
    const double bound = DualBound(system, attack, last.gain, start.covariance.diagonal());
    CHECK(bound != 0);
    highest = std::max(highest, bound);
  }
  CHECK(highest <= (1 + 1e-11) * last.gain.cost);
}

TEST_CASE("a constant that no noise moves adds nothing to the average cost") {
  const std::string text = R"(
A: 0.9
W: 1
players: [{name: min, B: 1, C: 1, V: 1}, {name: max, B: 1}]
cost: {Q: 1, R: {min: 1, max: -10}})";
  const Game offset =
      test::FromText(text, {"A=[0.9 0; 0 1]", "W=[1 0; 0 0]", "cost.Q=[1 0; 0 1]",
                            "players.min={name: min, B: [1 0; 0 1], C: [1 0; 0 1], V: 1}",
                            "players.max.B=[1; 0]"});
  const GuaranteeResult result = SolveGuaranteeProgram(offset);
  CHECK(result.status == Status::kConverged);
  CHECK(test::RelativeError(result.guarantee,
                            SolveGuaranteeProgram(test::FromText(text)).guarantee) < 2e-7);
}

}  // namespace
}  // namespace lqgame
