// Games that were built to make a certificate say something false.
#include <cmath>

#include "lqgame/diagnosis.h"
#include "lqgame/linear_algebra.h"
#include "lqgame/solvability.h"
#include "support/catch.h"
#include "support/games.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

// Each player plays u = gain · x.
Profile Gains(const Game& game, const std::vector<double>& gains) {
  Profile profile = IdleProfile(game);
  for (std::size_t i = 0; i < gains.size(); ++i) profile[i].D = Matrix::Constant(1, 1, gains[i]);
  return profile;
}

Certificate CertificateOf(const Game& game, const PluginChoice& method = {}) {
  return Solved(game, method).certificate.value_or(Certificate{});
}

std::string AllWarnings(const Certificate& certificate) {
  std::string text;
  for (const std::string& warning : certificate.warnings) text += warning + '\n';
  return text;
}

// With u = x the maximiser earns 0.7 x² a step, at a pole of 1.5.
constexpr const char* kGrowthPays = R"(
A: 0.5
W: 1
players: [{name: min, B: 0.01}, {name: max, B: 1}]
cost: {Q: -1, N: [[0, 0.9]], R: [[1, 0], [0, -0.1]]}
)";

TEST_CASE("a maximiser who gains by growth has no upper bound, though the idle loop is stable") {
  const auto settings = GENERATE(values<std::vector<std::string>>(
      {{},
       {"discount=0.9"},
       {"players.max.C=1", "players.max.V=100"},
       {"multiplicative_noise=[{variance: 0.01, A: 1}]"},
       {"multiplicative_noise=[{variance: 0.01, A: 1}]", "players.max.C=1", "players.max.V=1"}}));
  CAPTURE(settings);
  const Game game = FromText(kGrowthPays, settings);
  const Certificate certificate = Certify(game, IdleProfile(game));
  CHECK(certificate.upper == kInfinity);
  CHECK_THAT(AllWarnings(certificate), Contains("'max' can gain without bound"));
  CHECK_FALSE(BestResponse(game, IdleProfile(game), 1).bounded);
  CHECK_FALSE(DiagnosePayoff(game, IdleProfile(game), 1).bounded);
}

TEST_CASE("and such a game has no value") {
  const Game game = FromText(kGrowthPays);
  CHECK(DiagnoseGame(game).findings.back().verdict == Finding::Verdict::kFails);
  CHECK_THAT(WhyNoValue(game), Contains("'max' can gain without bound"));
  CHECK(Certify(game, Gains(game, {0.01})).upper == kInfinity);
}

TEST_CASE("a reward whose penalty comes later pays only at an end, and leaves the bound finite") {
  const Game game = FromText(R"(
    A: [[0, 0], [1, 0]]
    W: 1
    discount: 0.9
    players: [{name: min, B: [[0.01], [0]]}, {name: max, B: [[1], [0]]}]
    cost: {Q: {diag: [2, -5]}, R: {min: 1, max: -1}}
  )");
  const Certificate certificate = CertificateOf(game, "best-response");
  CHECK(RelativeError(certificate.upper, -67.5) < 1e-9);
  CHECK_THAT(certificate.scope, Contains("keep the loop stable"));
  CHECK_THAT(AllWarnings(certificate), Contains("'max' is held") && Contains("last steps"));
  CHECK(DiagnoseGame(game).findings.back().verdict == Finding::Verdict::kHolds);
  CHECK(WhyNoValue(game).empty());
}

TEST_CASE("a maximiser who cannot gain is bounded, though the idle loop is not stable") {
  const Game game = FromText(R"(
    A: 1.5
    W: 1
    players: [{name: min, B: 1}, {name: max, B: 1}]
    cost: {Q: -1, R: [[10, 0], [0, -1]]}
  )");
  constexpr double kValue = -2.787495;
  const Profile profile = Gains(game, {0.1191663033995531, -1.191663033995531});
  const Certificate certificate = Certify(game, profile);
  CHECK(RelativeError(certificate.lower, kValue) < 1e-6);
  CHECK(RelativeError(certificate.upper, kValue) < 1e-6);
  CHECK(DiagnosePayoff(game, profile, 1).bounded);
  CHECK(DiagnoseGame(game).findings.back().verdict == Finding::Verdict::kHolds);
  CHECK(WhyNoValue(game).empty());
  const RiccatiSolution saddle = SolveSaddlePoint(game);
  REQUIRE(saddle);
  CHECK(RelativeError(saddle.P(0, 0), kValue) < 1e-6);
}

TEST_CASE("a minimiser who would gain by instability is held to stable loops, and that is said") {
  const Game game = FromText(R"(
    A: 1.2
    W: 1
    players: [{name: min, B: 1}, {name: max, B: 1}]
    cost: {Q: 0.01, R: [[1, 0], [0, -2]]}
  )");
  const Certificate certificate = CertificateOf(game);
  CHECK(certificate.gap < 1e-9);
  CHECK(certificate.scope == "strategies that keep the loop stable");
  CHECK_THAT(AllWarnings(certificate),
             Contains("'min' is held") && Contains("would gain without bound"));
}

TEST_CASE("growth that costs nothing narrows the scope, and growth that costs a little does not") {
  constexpr const char* kAlone = "{A: 2, W: 1, players: [{name: p, B: 1}], cost: {Q: 0, R: 1}}";
  // Holding the state costs 3 a step, and letting it go costs nothing.
  const Game game = FromText(kAlone);
  const Certificate free = Certify(game, Gains(game, {-1.5}));
  CHECK(RelativeError(free.lower, 3) < 1e-12);
  CHECK_THAT(free.scope, Contains("keep the loop stable"));
  CHECK_THAT(AllWarnings(free), Contains("may do better"));
  CHECK(CertificateOf(FromText(kAlone, {"cost.Q=1e-9"}), "lqg").scope == "all strategies");

  // Nothing excites the state, so it stays at 0 unless a stable filter feeds its own noise back.
  const std::vector<std::string> quiet = {"W=0", "cost.Q=1", "players.p.C=1", "players.p.V=1"};
  CHECK_THAT(CertificateOf(FromText(kAlone, quiet), "lqg").scope, Contains("keep the loop stable"));
  std::vector<std::string> uncertain = quiet;
  uncertain.emplace_back("X0=1");
  CHECK(CertificateOf(FromText(kAlone, uncertain), "lqg").scope == "all strategies");
}

TEST_CASE("a payoff on the very edge is bounded, and one just past it is not") {
  // With the peak gain 4 as its penalty, P = 1 + P / 4 + P² / (4 (4 − P)) has the double root 2.
  const auto upper = [](const std::string& penalty, const std::string& pole) {
    const Game game =
        FromText("{W: 1, players: [{name: min, B: 1}, {name: max, B: 1}], A: " + pole +
                 ", cost: {Q: 1, R: {min: 1, max: " + penalty + "}}}");
    return Certify(game, IdleProfile(game)).upper;
  };
  const char* pole = GENERATE("0.5", "-0.5");
  CHECK(RelativeError(upper("-4", pole), 2) < 1e-6);
  CHECK(upper("-3.999999", pole) == kInfinity);
}

TEST_CASE("an input without a penalty is unbounded only if it earns something") {
  const auto respond = [](const std::string& text) {
    const Game game = FromText(text);
    return BestResponse(game, IdleProfile(game), 0);
  };
  CHECK(respond("{A: 0.5, W: 1, players: [{name: p, B: 1}], cost: {Q: 0, R: 0, q: 1}}").cost ==
        -kInfinity);
  // The first two states are equal, and the third follows them, so the weights cancel.
  const Response futile = respond(R"(
    A: [[0.5, -1, -0.5], [0.5, -1, -0.5], [0, 1, 0]]
    W: {diag: [1, 0, 0]}
    players: [{name: p, B: [[1], [1], [0]]}]
    cost: {Q: [[0, 1, 0], [1, -1, 0], [0, 0, -1]], R: 0}
  )");
  CHECK(futile.bounded);
}

TEST_CASE("a maximiser without any input gains from an unstable loop only if it is paid for it") {
  const auto warnings = [](const std::string& weight, const std::string& pole) {
    const Game game =
        FromText("{W: 1, players: [{name: min, B: 1}, {name: max, B: 0}], A: " + pole +
                 ", cost: {R: {min: 1, max: -1}, Q: " + weight + "}}");
    return AllWarnings(Certify(game, IdleProfile(game))) +
           DiagnosePayoff(game, IdleProfile(game), 1).explanation;
  };
  const char* pole = GENERATE("1", "1.5");
  CHECK_THAT(warnings("1", pole),
             Contains("'max' can gain without bound") && Contains("is unbounded"));
  CHECK_THAT(warnings("-1", pole),
             Contains("'max' cannot keep the loop stable") && !Contains("is unbounded"));
}

TEST_CASE("with a discount, the outer bound is the cost of the time-varying filter") {
  constexpr const char* kUncertainStart = R"(
    {A: 1, discount: 0.99, W: 1e-4, X0: 1, players: [{name: p, B: 1, C: 1, V: 1}],
     cost: {Q: 1, R: 0.01}})";
  const Certificate certificate = CertificateOf(FromText(kUncertainStart), "lqg");
  CHECK(certificate.scope == "stationary linear strategies");
  CHECK(RelativeError(certificate.lower, 10.973) < 1e-4);
  const OuterBounds outer = certificate.outer.value_or(OuterBounds{});
  CHECK(RelativeError(outer.lower, 5.897) < 1e-4);
  CHECK(outer.upper == certificate.upper);
  CHECK(outer.regret.at(0) == outer.upper - outer.lower);
  const double long_horizon = Solved(FromText(kUncertainStart, {"horizon=4000"}), "lqg").cost();
  CHECK(RelativeError(outer.lower, long_horizon) < 1e-10);
  CHECK_FALSE(CertificateOf(FromText(kUncertainStart, {"discount=1"}), "lqg").outer);
}

TEST_CASE("where that filter is very slow to settle, the bound is a little below its cost") {
  const auto game = [](const std::string& horizon) {
    return FromText(
        "{A: 1, discount: 0.99997, W: 1e-10, players: [{name: p, B: 1, C: 1, V: 1}], "
        "cost: {Q: 1, R: 0.01, Q_final: 0}, horizon: " +
        horizon + "}");
  };
  const Certificate certificate = CertificateOf(game("infinite"), "lqg");
  CHECK_THAT(AllWarnings(certificate), Contains("slow to settle"));
  const double outer = certificate.outer.value_or(OuterBounds{}).lower;
  const Game cut = game("300000");
  const double optimum = Certify(cut, IdleProfile(cut)).lower;
  CHECK(outer < optimum);
  CHECK(outer > 0.8 * optimum);
}

TEST_CASE("the outer bounds are attained with any delay, against a strategy with memory") {
  const std::string own = GENERATE("0", "1", "2"), other = GENERATE("0", "1");
  CAPTURE(own, other);
  std::vector<std::string> settings = {"players.min.delay=" + own, "players.max.delay=" + other};
  constexpr const char* kChase = R"(
    A: 0.9
    discount: 0.9
    W: 0.01
    X0: 5
    x0: 1
    players: [{name: min, B: 1, C: 1, V: 1, S: 0.05}, {name: max, B: 1, C: 1, V: 2}]
    cost: {Q: 1, R: {min: 1, max: -40}}
  )";
  const Result result = Solved(FromText(kChase, settings));
  const Certificate certificate = result.certificate.value_or(Certificate{});
  const OuterBounds outer = certificate.outer.value_or(OuterBounds{});
  settings.emplace_back("horizon=400");
  const Certificate expected = Certify(FromText(kChase, settings), result.strategies);
  CHECK(RelativeError(outer.lower, certificate.lower) > 1e-3);
  CHECK(RelativeError(outer.lower, expected.lower) < 1e-10);
  CHECK(RelativeError(outer.upper, expected.upper) < 1e-10);
}

// The second input spoils the sensor, and the third disturbs the state. Their sum should be 100.
constexpr const char* kTwoOptima = R"(
A: [[0.5, 0], [0, 0]]
W: [[1, 0], [0, 0]]
players: [{name: p, B: [[1, 0, 0], [0, 1, 0]], C: [[1, 0]], V: 0.1}]
cost: {Q: [[1, 0], [0, 0]], R: [[0.01, 0, 0], [0, 1.000001, 1], [0, 1, 1]], u_ref: [0, 0, 100]}
multiplicative_noise:
  - {variance: 25, C: [[0, 1]]}
  - {variance: 0.0004, B: [[0, 0, 1], [0, 0, 0]]}
)";

TEST_CASE("under multiplicative noise the scope is local, and the outer bound is not beaten") {
  const Game game = FromText(kTwoOptima, {GENERATE("horizon=infinite", "horizon=30")});
  Profile blind = IdleProfile(game);
  blind[0].h = Vector{{0, 100, 0}};
  const double blind_cost = Evaluate(game, blind).costs[0];
  if (!game.finite()) CHECK(RelativeError(blind_cost, 1.34333) < 1e-5);
  for (const Certificate& certificate : {CertificateOf(game, "lqg"), Certify(game, blind)}) {
    CHECK_THAT(certificate.scope, Contains("linear strategies") && Contains("local"));
    CHECK(certificate.warnings.empty());
    CHECK(certificate.lower <= blind_cost);
    const double outer = certificate.outer.value_or(OuterBounds{}).lower;
    CHECK(outer < certificate.lower);
    CHECK(RelativeError(outer, Solved(game, "full-information").cost()) < 1e-7);
  }
}

TEST_CASE("a best response does not swing between spoiling its sensor and using it") {
  const Game game = FromText(R"(
    A: [[0.9, 0], [0, 0]]
    W: [[1, 0], [0, 0]]
    players: [{name: p, B: [[1, 0], [0, 1]], C: [[1, 0]], V: 0.1}]
    cost: {Q: [[1, 0], [0, 0]], R: [[0.01, 0], [0, 0.0001]], u_ref: [0, 100]}
    multiplicative_noise: [{variance: 0.25, C: [[0, 1]]}]
  )");
  const Result result = Solved(game, "lqg");
  CHECK(RelativeError(result.cost(), 2.87568) < 1e-5);
  const Profile by_hand = {{.F = Matrix{{-0.82}},
                            .G = Matrix{{0.83}},
                            .H = Matrix{{-0.89}, {0}},
                            .initial = Vector::Zero(1)}};
  const Certificate certificate = Certify(game, by_hand);
  CHECK(RelativeError(certificate.upper, 2.87644) < 1e-5);
  CHECK(RelativeError(certificate.lower, result.cost()) < 1e-9);
}

TEST_CASE("noise that an input causes can bound a payoff that its penalty does not") {
  // x' = w + (1 + 2δ) u, so an input costs 5 − 2 for each unit of its square, and is best left at
  // 0.
  const std::string sensor = GENERATE("", ", C: 1, V: 1");
  const Game game =
      FromText("{A: 0, W: 1, players: [{name: p, B: 1" + sensor +
               "}], cost: {Q: 1, R: -2}, multiplicative_noise: [{variance: 4, B: 1}]}");
  const Response response = BestResponse(game, IdleProfile(game), 0);
  REQUIRE(response.bounded);
  CHECK(RelativeError(response.cost, 1) < 1e-12);
}

TEST_CASE("noise that no gain can stabilise is named, up to the threshold") {
  // The least of (2 + k)² + σ² k² is 4σ² / (1 + σ²), which is 1 at σ² = 1/3.
  const auto respond = [](const std::string& variance) {
    const Game game = FromText(
        "{A: 2, W: 1, players: [{name: p, B: 1}], cost: {Q: 1, R: 1}, "
        "multiplicative_noise: [{B: 1, variance: " +
        variance + "}]}");
    return BestResponse(game, IdleProfile(game), 0);
  };
  CHECK(respond("0.333").bounded);
  const Response hopeless = respond("0.35");
  CHECK(hopeless.cost == kInfinity);
  CHECK_THAT(hopeless.reason, Contains("multiplicative noise is too large"));
}

}  // namespace
}  // namespace lqgame::test
