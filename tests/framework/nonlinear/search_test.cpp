#include <cmath>

#include "lqgame/conformance.h"
#include "lqgame/io.h"
#include "lqgame/nonlinear.h"
#include "lqgame/simulation.h"
#include "support/catch.h"
#include "support/games.h"
#include "support/paths.h"

namespace lqgame::test {
namespace {

constexpr const char* kScalarGame = R"(
horizon: 10
states: [x]
dynamics: {x: x + u}
x0: 1
players: [{name: p, inputs: [u]}]
cost: {stage: u^2, final: x^2}
)";

// Two vehicles head straight for each other, and must swap places.
constexpr const char* kHeadOn = R"(
horizon: 40
states: [x1, y1, h1, x2, y2, h2]
dynamics:
  x1: x1 + 0.15*cos(h1)
  y1: y1 + 0.15*sin(h1)
  h1: h1 + 0.15*w1
  x2: x2 - 0.15*cos(h2)
  y2: y2 - 0.15*sin(h2)
  h2: h2 + 0.15*w2
x0: [-3, 0, 0, 3, 0, 0]
players:
  - name: a
    inputs: [w1]
    cost: {stage: w1^2 + 10*exp(-(x1 - x2)^2 - (y1 - y2)^2), final: 20*y1^2}
  - name: b
    inputs: [w2]
    cost: {stage: w2^2 + 10*exp(-(x1 - x2)^2 - (y1 - y2)^2), final: 20*y2^2}
)";

// Two regions curb an epidemic. Whole steps go round a cycle of three.
constexpr const char* kEpidemic = R"(
horizon: 80
states: [s, i]
dynamics: {s: s - 0.3*exp(-u - v)*s*i, i: i + 0.3*exp(-u - v)*s*i - 0.1*i}
x0: [1.3, 0.05]
players:
  - {name: a, inputs: [u], cost: {stage: 90*i^2 + 0.6*u^2}}
  - {name: b, inputs: [v], cost: {stage: 27*i^2 + 0.6*v^2}}
)";

template <typename Call>
std::string InputErrorOf(Call call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

bool Says(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

TEST_CASE("A search leaves a symmetric start, and does not circle") {
  const Result swap = Solved(FromText(kHeadOn));
  CHECK(std::abs(swap.nominal->x(1, 20) - swap.nominal->x(4, 20)) > 1);
  CHECK(swap.certificate->gap < 1e-9);
  CHECK(Solved(FromText(kEpidemic)).certificate->gap < 1e-9);
  CHECK(std::abs(Solved(Shipped("obstacle")).nominal->x(1, 25)) > 1);
}

TEST_CASE("The answer does not depend on the units of an input or a cost") {
  const Result plain = Solved(FromText(kEpidemic));
  const Result scaled =
      Solved(FromText(kEpidemic, {"dynamics.s=s - 0.3*exp(-u/1e5 - v)*s*i",
                                  "dynamics.i=i + 0.3*exp(-u/1e5 - v)*s*i - 0.1*i",
                                  "players.a.cost.stage=90*i^2 + 0.6*(u/1e5)^2",
                                  "players.b.cost.stage=1e-6*(27*i^2 + 0.6*v^2)"}));
  CHECK(RelativeError(scaled.nominal->x, plain.nominal->x) < 1e-7);
}

TEST_CASE("Without sensors, the quick passes give what a controller plugin does") {
  for (const Game& game : {FromText(kEpidemic, {"x0(1)=0.9", "discount=0.98"}),
                           Shipped("unicycle-pursuit").WithStateSeenBy({0, 1})}) {
    const Result quick = Solved(game);
    const Result plugin = Solved(game, "iterated-linearization:controller=certainty-equivalent");
    CHECK(RelativeError(quick.nominal->u, plugin.nominal->u) < 1e-8);
    CHECK(RelativeError(quick.strategies[1].D[3], plugin.strategies[1].D[3]) < 1e-8);
    for (const auto& [name, term] : plugin.details.matrices) {
      CHECK(RelativeError(quick.details.matrices.at(name)[3], term[3]) < 1e-8);
    }
  }
}

TEST_CASE("A game at rest at its optimum converges at once") {
  const Result result = Solved(FromText(kScalarGame, {"x0=0"}));
  CHECK(result.summary.iterations == 1);
  CHECK(result.cost() == 0);
}

TEST_CASE("An input needs no penalty of its own") {
  const Result result =
      Solved(FromText(kScalarGame, {"dynamics.x=x + sin(u)/2", "cost.stage=(x - t/10 - 1)^2",
                                    "cost.final=(x - 2)^2"}));
  CHECK(std::abs(result.nominal->u(3) - std::asin(0.2)) < 1e-8);
}

TEST_CASE("A result that needs regularisation is not converged") {
  for (const char* method : {"iterated-linearization:max_iterations=200", "full-information"}) {
    // The origin is stationary, and every move from it earns more.
    const Result result = Solve(FromText(kScalarGame, {"x0=0", "cost.final=-0.7*x^2"}), {method});
    CHECK_FALSE(result.converged());
    CHECK(Says(result.summary.message, "regularisation"));
    CHECK(Says(result.summary.message, "'p' has no best input"));
  }
}

TEST_CASE("A formula that is undefined on the way shortens the step") {
  // The first whole step would take x far below zero.
  const Game game = FromText(kScalarGame, {"horizon=1", "cost.final=100*x - log(x)"});
  const double x = Solved(game).nominal->x(1);
  CHECK(std::abs(2 * (x - 1) + 100 - 1 / x) < 1e-5);
}

TEST_CASE("A formula that is undefined at the start is named, with the step and the values") {
  const auto error = [](const std::vector<std::string>& settings) {
    return InputErrorOf([&] { Solve(FromText(kScalarGame, settings)); });
  };
  CHECK(Says(error({"dynamics.x=x - 0.75 + u", "cost.stage=u^2 + log(x)"}),
             "cost.stage, \"u^2 + log(x)\", has no finite value at step 2, where x = -0.5, u = 0"));
  CHECK(Says(error({"dynamics.x=sqrt(x - 1) + u + 1"}),
             "dynamics.x, \"sqrt(x - 1) + u + 1\", has no finite derivative at step 0"));
  CHECK(Says(error({"cost.final=(x - 1)^1.5"}), "no finite second derivative at step 10"));
  CHECK(Says(error({"cost.stage=u^1.5"}), "no finite second derivative at step 9"));
  CHECK(Says(error({"players.p.sensor=[x, log(-x)]", "players.p.V=1"}),
             "players.p.sensor(2), \"log(-x)\", has no finite value at step 0"));
  CHECK(Says(error({"time=continuous", "sample_time=2", "dynamics.x=u - 1", "cost.stage=sqrt(x)"}),
             "cost.stage, \"sqrt(x)\", has no finite"));
}

TEST_CASE("A run that leaves a formula's domain ends the sample, and says where") {
  const Game game = FromText(kScalarGame, {"W=1", "cost.final=x^2 - log(x)"});
  const Profile profile = Solved(game).strategies;
  CHECK_THROWS_WITH(MonteCarlo(game, profile),
                    Catch::Matchers::StartsWith("a run could not go on: cost.final"));
}

TEST_CASE("A search starts from given inputs, or from a result") {
  const Game wells = FromText(kScalarGame, {"x0=0.1", "cost.final=5*(x^2 - 1)^2 + x/2"});
  CHECK(Solved(wells, "iterated-linearization:inputs=0.1").nominal->x(10) > 0.5);
  CHECK(Solved(wells, "iterated-linearization:inputs=-0.1*ones(10, 1)").nominal->x(10) < -0.5);
  CHECK(
      Says(InputErrorOf([&] { Solve(wells, {"iterated-linearization:inputs=[1 2]"}); }), "1 x 2"));

  const TemporaryDirectory folder;
  PluginChoice warm = "iterated-linearization:belief_space=true,tolerance=1e-7";
  const Game game = Shipped("bearing-only-pursuit");
  const Result cold = Solved(game, "iterated-linearization:belief_space=true");
  WriteResult(cold, warm.options["start"] = folder.path() / "cold.json");
  const Result again = Solved(game, warm);
  CHECK(again.summary.iterations <= 3);
  CHECK(RelativeError(again.cost(), cold.cost()) < 1e-6);
  CHECK(Solved(Shipped("bearing-only-pursuit", {"horizon=35", "x0=[-5, 0]"}), warm).cost() < 3);
  CHECK(Says(InputErrorOf([&] { Solve(wells, {warm}); }), "expected 1 states and 1 inputs"));
}

TEST_CASE("Several starts find other equilibria, in the order of their costs") {
  const Game wells = FromText(kScalarGame, {"x0=0.3", "cost.final=5*(x^2 - 1)^2 + x/2"});
  const Result near = Solved(wells);
  const Result best = Solved(wells, "iterated-linearization:starts=8");
  CHECK(best.details.values.at("equilibria") == 2);
  CHECK(best.cost() < near.cost() - 0.5);
  CHECK(RelativeError(Solved(wells, "iterated-linearization:starts=8,pick=2").cost(), near.cost()) <
        1e-9);
  CHECK_FALSE(Solve(wells, {"iterated-linearization:starts=8,pick=3"}).converged());
}

TEST_CASE("Equilibria are told apart by their inputs, whatever the size of a state") {
  const Game far = FromText(kScalarGame, {"states=[x, inert]", "dynamics.inert=inert",
                                          "x0=[0.3, 1e6]", "cost.final=5*(x^2 - 1)^2 + x/2"});
  const char* const method = "iterated-linearization:starts=8,tolerance=1e-4";
  CHECK(Solved(far, method).details.values.at("equilibria") == 2);
  CHECK(Solved(FromText(kScalarGame, {"x0=0"}), method).details.values.at("equilibria") == 1);
}

TEST_CASE("A path on the ridge of a kink is left, and is not certified") {
  const Game game = FromText(kScalarGame, {"x0=0", "cost.final=50*max(0, 1 - abs(x))^2"});
  CHECK(RelativeError(Solved(game).cost(), 50.0 / 501) < 1e-9);
  CHECK(Certify(game, IdleProfile(game)).noise_free_regret[0] > 49);
}

TEST_CASE("Too few substeps bring a warning, or a failure") {
  const auto solve = [](const std::string& substeps) {
    return Solve(
        FromText(kScalarGame, {"time=continuous", "sample_time=0.1", "dynamics.x=u - 120*x",
                               "cost.stage=x^2 + u^2", "substeps=" + substeps}));
  };
  CHECK(solve("4").summary.status == Status::kDiverged);
  const Result rough = solve("12");
  CHECK(rough.converged());
  CHECK(Says(rough.certificate->warnings.at(0), "raise substeps"));
  CHECK(solve("200").certificate->warnings.empty());
}

TEST_CASE("A discount that would underflow is refused, with the horizon that serves") {
  const auto game = [](const std::string& horizon) {
    return FromText(kScalarGame, {"discount=0.5", "cost.stage=x^2 + u^2", "horizon=" + horizon});
  };
  CHECK(Says(InputErrorOf([&] { game("1100"); }), "a horizon of 830"));
  CHECK(RelativeError(Solved(game("830")).cost(), std::sqrt(2)) < 1e-9);
}

TEST_CASE("A search that is cut short says so, and keeps to its budget") {
  for (int budget = 1; budget <= 30; ++budget) {
    const Result result =
        Solve(Shipped("light-dark"),
              {.method = "iterated-linearization:belief_space=true,max_iterations=" +
                         std::to_string(budget),
               .certify = false});
    CHECK(result.summary.status == Status::kNotConverged);
    CHECK(result.summary.iterations == budget);
    CHECK(result.nominal.has_value());
  }
}

// x' = x + sin(u), with no derivatives or with a wrong one.
class Swerve final : public SmoothFunction {
 public:
  explicit Swerve(bool wrong) : SmoothFunction(2, 1), wrong_(wrong) {}

  void Evaluate(int /*t*/, const Vector& z, Vector* value) const override {
    (*value)(0) = z(0) + std::sin(z(1));
  }
  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override {
    SmoothFunction::Jacobian(t, z, jacobian);
    if (wrong_) (*jacobian)(1) *= 1.01;
  }

 private:
  bool wrong_;
};

class SwerveModel final : public NonlinearModel {
 public:
  explicit SwerveModel(const Options& options) : wrong_(options.Flag("wrong")) {}

  NonlinearSpec Describe() const override {
    NonlinearSpec spec = *FromText(kScalarGame, {"W=0.1"}).nonlinear();
    spec.dynamics = std::make_shared<Swerve>(wrong_);
    return spec;
  }

 private:
  bool wrong_;
};

TEST_CASE("A model plugin gives a game, and finite differences are stated") {
  Registry registry;
  registry.Add({.name = "swerve",
                .summary = "A test.",
                .options = {FlagOption("wrong", false, "Whether its Jacobian is.")},
                .factory = MakeFactory<SwerveModel>()});
  const GameFile file = GameFile::FromText("model: {name: swerve}\nhorizon: 4\nx0: 3");
  const Game game = file.Build({}, registry);
  const Result result = Solved(game);
  const Result exact =
      Solved(FromText(kScalarGame, {"W=0.1", "horizon=4", "x0=3", "dynamics.x=x + sin(u)"}));
  CHECK(RelativeError(result.cost(), exact.cost()) < 1e-6);
  CHECK(exact.nominal->exact_derivatives);
  CHECK_FALSE(ParseResult(ToJson(result)).nominal->exact_derivatives);
  CHECK(Says(result.summary.message, "finite differences"));
  CHECK(ToJson(GameFile::FromText(ToJson(game)).Build({}, registry)) == ToJson(game));
  CHECK(ToJson(file.Build({"model.wrong=true"}, registry)) != ToJson(game));
  CHECK(Says(InputErrorOf([&] { file.Build(); }), "swerve"));
  CHECK(Says(InputErrorOf([&] { file.Build({"time=continuous"}, registry); }), "discrete time"));

  const auto failures = [&](const char* choice) {
    std::string names;
    for (const auto& outcome : conformance::CheckPlugin(registry, PluginKind::kModel, choice)) {
      if (outcome.verdict != conformance::Verdict::kPassed) names += outcome.check;
    }
    return names;
  };
  CHECK(failures("swerve").empty());
  CHECK(failures("swerve:wrong=true") == "has derivatives that agree with its values");
}

}  // namespace
}  // namespace lqgame::test
