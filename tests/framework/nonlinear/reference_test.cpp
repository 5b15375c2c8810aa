// The values are those of an independent NumPy program.
#include <array>
#include <cmath>

#include "lqgame/nonlinear.h"
#include "lqgame/simulation.h"
#include "methods/linearization/full_information_game.h"
#include "methods/linearization/plugin_game.h"
#include "methods/linearization/starts.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

struct NonlinearReference {
  const char* game;
  std::vector<double> noise_free, full_information, predicted, sampled;
  double standard_error;
};

const std::array kNonlinearReferences{
    NonlinearReference{"unicycle-pursuit",
                       {18.173847616322277, -18.173847616322277},
                       {18.173847616322277, -18.173847616322277},
                       {18.271480440543318},
                       {18.270653902104783},
                       5.3e-4},
    NonlinearReference{"intersection",
                       {1.0307755055542172, 1.9823024995597813, 0.9575269991390755},
                       {1.0642775551578412, 2.02714235877941, 0.9791207072808314},
                       {1.0707528080648847, 2.0178825968620107, 0.996531572292713},
                       {1.0707769669721712, 2.018030420852408, 0.9963971219653699},
                       1.3e-4}};

TEST_CASE("The reference games have their costs without noise, and their costs of noise") {
  for (const NonlinearReference& reference : kNonlinearReferences) {
    CAPTURE(reference.game);
    const Game game = Shipped(reference.game);
    const Result sensed = Solved(game);
    const Result seen = Solved(game, "full-information");
    CHECK(sensed.method.name == "iterated-linearization");
    for (int i = 0; i < game.num_players(); ++i) {
      CHECK(RelativeError(sensed.nominal->costs[i], reference.noise_free[i]) < 1e-7);
      CHECK(RelativeError(seen.nominal->costs[i], reference.full_information[i]) < 1e-7);
      CHECK(sensed.certificate->noise_free_regret[i] < 1e-9);
    }
    const SampledCost sampled = MonteCarlo(game, sensed.strategies, {.runs = 500});
    CHECK(sampled.warnings.empty());
    for (int k = 0; k < game.num_objectives(); ++k) {
      CHECK(RelativeError(sensed.costs[k] - sensed.nominal->costs[k],
                          reference.predicted[k] - reference.noise_free[k]) < 1e-4);
      CHECK(std::abs(sampled.costs[k] - reference.sampled[k]) <
            3 * std::hypot(sampled.standard_errors[k], reference.standard_error));
    }
    CHECK(sensed.certificate->scope.starts_with("local"));
    CHECK(sensed.certificate->gap > 0);
    CHECK(sensed.certificate->gap < 2e-3);
    CHECK(seen.certificate->gap < 1e-9);
  }
}

TEST_CASE("With sensors, the cars' full-information path is no equilibrium") {
  const Game game = Shipped("intersection", {"horizon=60"});
  const Result naive = Solved(game, "iterated-linearization:controller=certainty-equivalent");
  CHECK(RelativeError(naive.nominal->u, Solved(game, "full-information").nominal->u) < 1e-7);
  CHECK(std::ranges::max(naive.certificate->noise_free_regret) > 1e-4);
  CHECK_FALSE(naive.certificate->warnings.empty());
}

// With right gains a player's gain from a start moved by ε is O(ε⁴), and otherwise O(ε²).
TEST_CASE("The gains of a general-sum game are right, and not only its path") {
  const auto gain = [](const Profile& profile, const std::string& start) {
    const Game moved = Shipped("intersection", {"horizon=60", "x0(2)=" + start});
    return std::ranges::max(Certify(moved, profile).noise_free_regret);
  };
  Profile profile = Solved(Shipped("intersection", {"horizon=60"}), "full-information").strategies;
  CHECK(gain(profile, "-0.96") / gain(profile, "-0.98") > 12);
  for (Matrix& K : profile[0].D.values()) K *= 0.8;
  CHECK(gain(profile, "-0.96") / gain(profile, "-0.98") < 6);
}

TEST_CASE("In belief space a player moves in order to see") {
  for (const auto& [name, bound] : {std::pair{"light-dark", 2.4}, {"bearing-only-pursuit", 2.75}}) {
    CAPTURE(name);
    const Game game = Shipped(name);
    const Result looking = Solved(game, "iterated-linearization:belief_space=true");
    const SampledCost sampled = MonteCarlo(game, looking.strategies, {.runs = 4000});
    CHECK(sampled.costs[0] + 3 * sampled.standard_errors[0] < bound);
    CHECK(Solved(game).cost() > 6);
  }
}

TEST_CASE("In belief space a player swerves even where either side is as good") {
  const Game game = Shipped("bearing-only-pursuit", {"cost.final=qf*((x + 2)^2 + y^2)"});
  CHECK(Solved(game, "iterated-linearization:belief_space=true").cost() < 2.75);
}

// The dynamics are linear, so the weights and the optimal gains are the same on every path. With
// those gains the Kalman filter is optimal, so to first order it does not matter that it is held.
TEST_CASE("The gradient of the cost of noise agrees with finite differences") {
  using namespace linearization;
  const Game game = Shipped("light-dark", {"players.robot.sensor=[x + sin(a), y*exp(-x^2) + a*b]"});
  const Registry registry;
  PluginGame local(game, registry.Create<Estimator>("exact"), registry.Create<Controller>("paper"));
  std::mt19937_64 random(1);
  const Matrix inputs = Uniform(random, 30, 2), change = 1e-5 * Uniform(random, 30, 2);
  const std::vector<Matrix> K = Solved(game, "full-information").strategies[0].D.values();
  const auto visit = [&](const Matrix& u) {
    const Path path = StartFromInputs(local.equations(), u).iterate.path;
    Feedback feedback;
    REQUIRE_FALSE(local.Expand(path, {}));
    local.Forward(K);
    REQUIRE_FALSE(local.Backward(path, 0, &feedback));
    const Profile profile = local.Transcribe(path, K).strategies;
    return std::pair{path, Evaluate(Linearize(game, profile), profile).costs[0]};
  };
  const auto [above, more] = visit(inputs + change);
  const auto [below, less] = visit(inputs - change);
  const Matrix gradient = local.NoiseGradient(visit(inputs).first, K)[0];
  double predicted = 0;
  for (int t = 0; t < 30; ++t) predicted += gradient.col(t).dot(above.Point(t) - below.Point(t));
  CHECK(RelativeError(predicted, more - less) < 1e-5);
}

TEST_CASE("With full information both local games predict the same change of the costs") {
  using namespace linearization;
  const double regularization = GENERATE(0.0, 3.0);
  const Game game = Shipped("intersection", {"horizon=20"});
  const Registry registry;
  FullInformationGame whole(game);
  PluginGame by_blocks(whole.game(), registry.Create<Estimator>("paper"),
                       registry.Create<Controller>("paper"));
  std::mt19937_64 random(1);
  const Path path = StartFromInputs(whole.equations(), 0.1 * Uniform(random, 20, 6)).iterate.path;
  const auto predict = [&](LocalGame& local) {
    Feedback feedback;
    REQUIRE_FALSE(local.Expand(path, {}));
    local.MeasurePenalties(path);
    REQUIRE_FALSE(local.Backward(path, regularization, &feedback));
    return local.Predict(feedback);
  };
  const Prediction found = predict(whole), expected = predict(by_blocks);
  CHECK(RelativeError(found.linear, expected.linear) < 1e-10);
  CHECK(RelativeError(found.quadratic, expected.quadratic) < 1e-10);
}

TEST_CASE("A sample that contradicts the prediction brings a warning") {
  const Game game = Shipped("unicycle-pursuit", {"X0=4", "W=0.01"});
  const SampledCost sampled = MonteCarlo(game, Solved(game).strategies, {.runs = 2000});
  REQUIRE(sampled.warnings.size() == 1);
  CHECK(sampled.warnings[0].find("disagrees with the predicted") != std::string::npos);
}

TEST_CASE("An angle's innovation is wrapped") {
  // Seen from the other side, the bearing jumps between π and −π.
  const Game plain = Shipped("bearing-only-pursuit", {"cost.final=qf*((x + 2)^2 + y^2)"});
  const Profile profile = Solved(plain).strategies;
  const auto sampled = [](const std::string& reading) {
    const Game game = Shipped("bearing-only-pursuit", {"cost.final=qf*((x + 2)^2 + y^2)",
                                                       "players.pursuer.sensor=[" + reading + "]"});
    return MonteCarlo(game, Solved(game).strategies, {.runs = 50}).costs[0];
  };
  const double expected = MonteCarlo(plain, profile, {.runs = 50}).costs[0];
  CHECK(RelativeError(sampled("{angle: 'atan2(y, x)'}"), expected) < 1e-9);
  CHECK(sampled("'atan2(y, x)'") > 10 * expected);
}

}  // namespace
}  // namespace lqgame::test
