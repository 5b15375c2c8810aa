// The gradient of a cost by a strategy, against finite differences of Evaluate.
#include "lqgame/analysis.h"
#include "lqgame/gradient.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame {
namespace {

using Random = std::mt19937_64;
constexpr int kGradientSteps = 3;

Matrix SomeCovariance(Random& random, Index size) {
  const Matrix root = test::Uniform(random, size, size);
  return test::Times({root, test::Transposed(root)}) + Matrix::Identity(size, size);
}

/// A new value at each step if `varies`.
template <typename T = Matrix>
Schedule<T> SomeTerm(Random& random, Index rows, Index cols, double size, bool varies) {
  std::vector<T> steps;
  steps.reserve(kGradientSteps);
  for (int t = 0; t < kGradientSteps; ++t) {
    steps.emplace_back(size * test::Uniform(random, rows, cols));
  }
  return varies ? Schedule<T>::Steps(steps) : Schedule<T>(steps.front());
}

/// Three players, the second of whom sees the state, with every term that a game can have.
GameSpec GameWithEveryTerm(Random& random, bool finite, double discount, bool multiplicative) {
  const Index n = 2, m = 4, p = 3;
  const Matrix noise = SomeCovariance(random, n + p);
  GameSpec spec{.discount = discount,
                .A = SomeTerm(random, n, n, 0.4, finite),
                .W = Matrix(noise.topLeftCorner(n, n)),
                .c = SomeTerm<Vector>(random, n, 1, 1, finite),
                .x0 = test::Uniform(random, n, 1),
                .X0 = SomeCovariance(random, n),
                .V = Matrix(noise.bottomRightCorner(p, p))};
  if (finite) spec.horizon = kGradientSteps;
  Index reading = n;
  for (const auto& [inputs, readings] : {std::pair{2, 1}, {1, 0}, {1, 2}}) {
    PlayerSpec& player = spec.players.emplace_back();
    player.name = "p" + std::to_string(spec.players.size());
    player.B = SomeTerm(random, n, inputs, 0.5, finite);
    player.cost = {.Q = Matrix(SomeCovariance(random, n) - 2 * Matrix::Identity(n, n)),
                   .N = SomeTerm(random, n, m, 1, false),
                   .R = SomeCovariance(random, m),
                   .q = SomeTerm<Vector>(random, n, 1, 1, finite),
                   .r = SomeTerm<Vector>(random, m, 1, 1, false)};
    if (readings == 0) continue;
    player.C = SomeTerm(random, readings, n, 0.5, finite);
    player.D = SomeTerm(random, readings, m, 0.5, false);
    player.S = Matrix(noise.block(0, reading, n, readings));
    reading += readings;
  }
  if (multiplicative) {
    spec.multiplicative_noise = {{0.1, SomeTerm(random, n, n, 0.5, false),
                                  SomeTerm(random, n, m, 1, false),
                                  SomeTerm(random, p, n, 1, false)}};
  }
  return spec;
}

/// On a finite horizon F, H and f vary, and the rest do not.
Profile ProfileWithEveryTerm(Random& random, const Game& game) {
  Profile profile;
  for (const Player& player : game.players()) {
    const Index k = 2, m = player.inputs.size;
    const Index p = player.sees_state ? game.num_states() : player.readings.size;
    Strategy& strategy =
        profile.emplace_back(Strategy{.reads_state = player.sees_state,
                                      .F = SomeTerm(random, k, k, 0.3, game.finite()),
                                      .G = SomeTerm(random, k, p, 0.4, false),
                                      .H = SomeTerm(random, m, k, 0.4, game.finite()),
                                      .Z = SomeCovariance(random, k),
                                      .f = SomeTerm<Vector>(random, k, 1, 1, game.finite()),
                                      .h = SomeTerm<Vector>(random, m, 1, 1, false),
                                      .initial = test::Uniform(random, k, 1)});
    if (player.sees_state) strategy.D = SomeTerm(random, m, p, 0.3, false);
  }
  return profile;
}

/// Every entry of the strategy, in a fixed order. Those of Z come last, and its diagonal only.
std::vector<double*> EntriesOf(Strategy& strategy) {
  std::vector<double*> entries;
  const auto add = [&](auto& M) {
    for (Index i = 0; i < M.size(); ++i) entries.push_back(M.data() + i);
  };
  for (auto* term : {&strategy.F, &strategy.G, &strategy.H, &strategy.D}) {
    for (Matrix& M : term->values()) add(M);
  }
  for (auto* term : {&strategy.f, &strategy.h}) {
    for (Vector& v : term->values()) add(v);
  }
  add(strategy.initial);
  for (Matrix& Z : strategy.Z.values()) {
    for (Index i = 0; i < Z.rows(); ++i) entries.push_back(&Z(i, i));
  }
  return entries;
}

Gradient RequireGradient(const Game& game, const Profile& profile, int player,
                         std::optional<int> objective = {}) {
  const std::optional<Gradient> gradient = CostGradient(game, profile, player, objective);
  REQUIRE(gradient);
  return gradient.value_or(Gradient{});
}

TEST_CASE("the gradient of any cost by any strategy agrees with finite differences") {
  const bool finite = GENERATE(false, true);
  const double discount = GENERATE(1.0, 0.8);
  const bool multiplicative = GENERATE(false, true);
  const int player = GENERATE(0, 1, 2);
  CAPTURE(finite, discount, multiplicative, player);
  Random random(player + 1);
  const Game game(GameWithEveryTerm(random, finite, discount, multiplicative));
  Profile profile = ProfileWithEveryTerm(random, game);

  constexpr double kStep = 1e-5;
  const std::vector<double*> entries = EntriesOf(profile[player]);
  Matrix differences(std::ssize(entries), 3);
  for (Index i = 0; i < differences.rows(); ++i) {
    const double held = *entries[i];
    *entries[i] = held + kStep;
    const std::vector<double> above = Evaluate(game, profile).costs;
    *entries[i] = held - kStep;
    const std::vector<double> below = Evaluate(game, profile).costs;
    *entries[i] = held;
    for (int j = 0; j < 3; ++j) differences(i, j) = (above[j] - below[j]) / (2 * kStep);
  }
  for (int objective = 0; objective < 3; ++objective) {
    Gradient gradient = RequireGradient(game, profile, player, objective);
    CHECK(test::RelativeError(gradient.cost, Evaluate(game, profile).costs[objective]) < 1e-12);
    const std::vector<double*> derivatives = EntriesOf(gradient.by);
    REQUIRE(derivatives.size() == entries.size());
    Matrix analytic(differences.rows(), 1);
    for (Index i = 0; i < analytic.rows(); ++i) analytic(i) = *derivatives[i];
    CHECK(test::RelativeError(analytic, differences.col(objective)) < 1e-7);
    CHECK(test::RelativeError(analytic, differences.col((objective + 1) % 3)) > 1e-2);
  }
  CHECK(RequireGradient(game, profile, player).cost ==
        RequireGradient(game, profile, player, player).cost);
}

TEST_CASE("the gradient vanishes at a best response, and has the terms that are absent") {
  const Game game(test::UnequalGame(1, GENERATE(std::optional<int>(), std::optional<int>(4))));
  Profile profile = test::Solved(game).strategies;
  const int player = GENERATE(0, 1);
  const auto size = [&] {
    Strategy by = RequireGradient(game, profile, player).by;
    CHECK(by.h[0].size() == game.player(player).inputs.size);
    CHECK(by.D.empty());
    by.Z = {};
    double largest = 0;
    for (const double* entry : EntriesOf(by)) largest = std::max(largest, std::abs(*entry));
    return largest;
  };
  const double before = size();
  profile[player] = BestResponse(game, profile, player).strategy;
  CHECK(size() < 1e-8 * before);
}

TEST_CASE("the signals of a gradient are the second moments of memory, reading and 1") {
  const Game game = test::Shipped("tracking");
  const Profile profile = test::Solved(game).strategies;
  const Evaluation moments = Evaluate(game, profile);
  const Matrix second = moments.covariance + test::Times({moments.mean, moments.mean.transpose()});
  const Matrix signals = RequireGradient(game, profile, 0).signals[0] * (1 - game.discount());
  CHECK(test::RelativeError(signals.topLeftCorner(2, 2), second.block(2, 2, 2, 2)) < 1e-12);
  CHECK(signals(2, 2) == Approx(second(0, 0) + game.model().V(0, 0)));
  CHECK(signals(2, 3) == Approx(moments.mean(0)));
  CHECK(signals(3, 3) == Approx(1));
}

TEST_CASE("there is no gradient in an unstable loop, and bad arguments are named") {
  const Game game = test::Shipped("equal-sensors");
  const Profile idle = IdleProfile(game);
  CHECK_FALSE(CostGradient(game, idle, 0));
  CHECK_THROWS_WITH(CostGradient(game, idle, 2), Catch::Contains("player: must be from 0 to 1"));
  CHECK_THROWS_WITH(CostGradient(game, idle, 0, 1), Catch::Contains("objective"));
  CHECK_THROWS_AS(CostGradient(game, {}, 0), InputError);
  GameSpec delayed = game.spec();
  delayed.players[1].delay = 2;
  CHECK_THROWS_WITH(CostGradient(Game(delayed), idle, 0), Catch::Contains("delay"));
}

}  // namespace
}  // namespace lqgame
