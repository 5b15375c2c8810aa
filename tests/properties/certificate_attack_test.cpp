// Attacks on certificates, by routes that they do not take: long finite horizons, growing inputs
// and direct search. The games have indefinite weights, cross terms, discounts and multiplicative
// noise.
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "lqgame/linear_algebra.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

struct Victim {
  GameSpec spec;
  Profile profile;
};

Strategy RandomStrategy(const Game& game, const Player& player, std::mt19937_64& random) {
  const Index n = game.num_states();
  if (player.sees_state) return {.reads_state = true, .D = 0.7 * Uniform(random, 1, n)};
  return {.F = 0.7 * Uniform(random, 1, 1),
          .G = Uniform(random, 1, 1),
          .H = Uniform(random, 1, 1),
          .h = Vector(0.1 * Uniform(random, 1, 1)),
          .initial = Vector::Zero(1)};
}

// The bits of the seed choose the features. The profile is random, and stable.
Victim DrawVictim(unsigned seed) {
  std::mt19937_64 random(seed);
  const auto has = [seed](unsigned bit) { return ((seed >> bit) & 1U) != 0; };
  const Index n = has(0) ? 2 : 1;
  const auto draw_cost = [&](double first, double second) {
    Matrix Q = Uniform(random, n, n);
    Symmetrize(Q);
    const Matrix penalties = 2 * Uniform(random, 2, 1).cwiseAbs();
    return CostSpec{.Q = Q,
                    .N = 0.8 * Uniform(random, n, 2),
                    .R = Matrix{{first * penalties(0), 0.1}, {0.1, second * penalties(1)}},
                    .Q_final = Matrix::Zero(n, n)};
  };
  for (;;) {
    GameSpec spec{.discount = has(1) ? 0.85 : 1,
                  .A = 1.4 * Uniform(random, n, n),
                  .W = Matrix::Identity(n, n),
                  .x0 = Uniform(random, n, 1),
                  .X0 = 4 * Matrix::Identity(n, n)};
    for (unsigned i = 0; i < 2; ++i) {
      PlayerSpec& player = spec.players.emplace_back(
          PlayerSpec{.name = i == 0 ? "first" : "second", .B = Uniform(random, n, 1)});
      if (has(5)) player.cost = i == 0 ? draw_cost(1, 0) : draw_cost(0, 1);
      if (!has(2 + i)) continue;
      player.C = Uniform(random, 1, n);
      player.V = Matrix::Constant(1, 1, 0.3);
    }
    if (!has(5)) spec.cost = draw_cost(1, -1);
    if (has(4)) {
      const Index readings = Game(spec).num_readings();
      spec.multiplicative_noise = {
          {.variance = 0.1, .A = Uniform(random, n, n), .B = Uniform(random, n, 2)}};
      if (readings > 0) spec.multiplicative_noise[0].C = Uniform(random, readings, n);
    }
    const Game game(spec);
    Profile profile;
    for (const Player& player : game.players()) {
      profile.push_back(RandomStrategy(game, player, random));
    }
    if (Evaluate(game, profile).stable) return {spec, profile};
  }
}

class Attacker {
 public:
  Attacker(const Victim& victim, int index)
      : victim_(victim), game_(victim.spec), index_(index), player_(game_.player(index)) {}

  // What the player minimises, if it plays `strategy`.
  double CostIn(const Game& game, const Strategy& strategy) const {
    Profile profile = victim_.profile;
    profile[index_] = strategy;
    const Evaluation evaluation = Evaluate(game, profile);
    return evaluation.stable ? player_.sign * evaluation.costs[player_.objective] : kInfinity;
  }

  double OwnCost() const { return CostIn(game_, victim_.profile[index_]); }

  // The least cost on a long horizon: its total with a discount, or else that of a late step. A
  // slow pole needs a longer horizon, which is tried if the cost is not yet near `expected`.
  double OnLongHorizon(double expected, double slack) const {
    const auto least = [&](int horizon) {
      return player_.sign * BestResponse(Cut(horizon), victim_.profile, index_).cost;
    };
    double cost = 0;
    for (const int horizon : {120, 480, 1920}) {
      cost = least(horizon);
      if (std::isinf(cost)) break;
      if (game_.discount() == 1) cost = (cost - least(horizon / 2)) / (horizon / 2.0);
      if (std::abs(cost - expected) < slack) break;
    }
    return cost;
  }

  // Whether some growing sinusoid, with no feedback, pays the more the larger it is.
  bool GrowingInputPays() const {
    constexpr int kSteps = 24;
    const Game game = Cut(kSteps);
    const auto cost = [&](double amplitude, double rate, double frequency) {
      std::vector<Vector> inputs;
      inputs.reserve(kSteps);
      for (int t = 0; t < kSteps; ++t) {
        inputs.emplace_back(Vector{{amplitude * std::pow(rate, t) * std::cos(frequency * t)}});
      }
      return CostIn(game, {.h = Schedule<Vector>::Steps(inputs)});
    };
    const double idle = cost(0, 1, 0);
    for (const double rate : {1.1, 1.5, 3.0}) {
      for (const double frequency : {0.0, 1.0, 2.0, std::numbers::pi}) {
        const double both = cost(1, rate, frequency) + cost(-1, rate, frequency);
        if (both - 2 * idle < -1e-6 * std::abs(both)) return true;
      }
    }
    return false;
  }

  // The least cost that a random descent finds among stable loops.
  double BySearch(unsigned seed) const {
    std::mt19937_64 random(seed);
    Profile best = victim_.profile;
    double least = OwnCost();
    for (int trial = 0; trial < 40; ++trial) {
      Profile next = Deviation(best, index_, trial % 2 == 0 ? 0.5 : 0.1, random);
      if (trial < 8) next[index_] = RandomStrategy(game_, player_, random);
      const double cost = CostIn(game_, next[index_]);
      if (cost >= least) continue;
      least = cost;
      best = std::move(next);
    }
    return least;
  }

 private:
  Game Cut(int horizon) const {
    GameSpec spec = victim_.spec;
    spec.horizon = horizon;
    return Game(std::move(spec));
  }

  const Victim& victim_;
  Game game_;
  int index_;
  const Player& player_;
};

bool Warns(const Certificate& certificate, const Player& player, const std::string& words) {
  return std::ranges::any_of(certificate.warnings, [&](const std::string& warning) {
    return warning.find("'" + player.name + "'") != std::string::npos &&
           warning.find(words) != std::string::npos;
  });
}

// Returns what the certificate says of the player.
std::string Attack(const Victim& victim, const Certificate& certificate, int index, unsigned seed) {
  const Game game(victim.spec);
  const Player& player = game.player(index);
  const Attacker attacker(victim, index);
  const double own = attacker.OwnCost();
  const double within = own - certificate.regret[index];
  const double outer = certificate.outer ? own - certificate.outer->regret[index] : within;
  const bool local = certificate.scope.find("local") != std::string::npos;
  const double slack = 1e-3 * (std::abs(own) + std::abs(outer));
  CAPTURE(seed, index, own, within, outer, certificate.scope, certificate.warnings);
  CHECK(outer <= within);

  if (Warns(certificate, player, "gain without bound")) {
    // A claim of that is as much to be proved as a bound.
    if (!local) CHECK(attacker.OnLongHorizon(-kInfinity, 0) == -kInfinity);
    if (std::isinf(within)) return "unbounded";
  }
  if (std::isinf(outer)) return "no claim";
  CHECK(attacker.BySearch(seed) >= (local ? outer : within) - 1e-6 * slack);
  if (Warns(certificate, player, "is held to")) {
    CHECK_THAT(certificate.scope, Contains("keep the loop stable"));
    return attacker.GrowingInputPays() ? "held, and beaten by growth" : "held";
  }
  CHECK_FALSE(attacker.GrowingInputPays());
  // Under multiplicative noise the finite search is slow, and only local too.
  if (local && seed % 8 != 7) return "bounded";
  const double long_horizon = attacker.OnLongHorizon(outer, local ? kInfinity : slack);
  CHECK(long_horizon >= outer - slack);
  if (!local) CHECK(long_horizon <= outer + slack);
  return long_horizon < within - slack ? "beaten out of scope" : "bounded";
}

TEST_CASE("no attack beats a bound within its scope") {
  constexpr unsigned kGames = 192;
  std::map<std::string, int> verdicts;
  for (unsigned seed = 0; seed < kGames; ++seed) {
    const Victim victim = DrawVictim(seed);
    const Certificate certificate = Certify(Game(victim.spec), victim.profile);
    for (int i = 0; i < 2; ++i) ++verdicts[Attack(victim, certificate, i, seed)];
  }
  // The attacks have teeth: outside the scope they do succeed.
  CHECK(verdicts["held, and beaten by growth"] >= 3);
  CHECK(verdicts["beaten out of scope"] >= 3);
  CHECK(verdicts["bounded"] >= 50);
  CHECK(verdicts["unbounded"] >= 50);
  CHECK(verdicts["no claim"] <= 10);
}

// The same game and profile in the state T x, with the inputs divided by `unit`.
Victim Restated(Victim victim, const Matrix& T, double unit) {
  const Matrix back = Inverted(T);
  const auto restate_terms = [&](auto& terms) {
    terms.B = Matrix(unit * Times({T, terms.B[0]}));
    if (!terms.C.empty()) terms.C = Times({terms.C[0], back});
  };
  const auto restate_cost = [&](std::optional<CostSpec>& cost) {
    if (!cost) return;
    cost->Q = Congruence(back.transpose(), cost->Q[0]);
    cost->N = Product(back.transpose(), cost->N[0], unit);
    cost->R = Matrix(unit * unit * cost->R[0]);
  };
  GameSpec& spec = victim.spec;
  spec.A = Times({T, spec.A[0], back});
  spec.W = Congruence(T, spec.W[0]);
  spec.X0 = Congruence(T, spec.X0);
  spec.x0 = Product(T, spec.x0);
  restate_cost(spec.cost);
  for (PlayerSpec& player : spec.players) {
    restate_terms(player);
    restate_cost(player.cost);
  }
  for (MultiplicativeNoiseSpec& noise : spec.multiplicative_noise) {
    noise.A = Times({T, noise.A[0], back});
    restate_terms(noise);
  }
  for (Strategy& strategy : victim.profile) {
    for (Matrix& D : strategy.D.values()) D = Product(D, back, 1 / unit);
    for (Matrix& H : strategy.H.values()) H /= unit;
    for (Vector& h : strategy.h.values()) h /= unit;
  }
  return victim;
}

TEST_CASE("no choice of units hides a deviation") {
  for (unsigned seed = 1; seed < 400; seed += 2) {  // Those with two states.
    CAPTURE(seed);
    const Victim victim = DrawVictim(seed);
    const Victim restated = Restated(victim, Matrix{{1e-5, 0}, {0, 1e5}}, 1e4);
    const Certificate expected = Certify(Game(victim.spec), victim.profile);
    const Certificate found = Certify(Game(restated.spec), restated.profile);
    CHECK(found.scope == expected.scope);
    CHECK(found.warnings.size() == expected.warnings.size());
    for (std::size_t i = 0; i < 2; ++i) {
      CHECK(found.regret[i] == Approx(expected.regret[i]).epsilon(1e-7));
    }
  }
}

}  // namespace
}  // namespace lqgame::test
