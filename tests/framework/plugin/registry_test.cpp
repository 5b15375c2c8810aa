#include "lqgame/registry.h"

#include <random>

#include "lqgame/method.h"
#include "lqgame/names.h"
#include "support/catch.h"

namespace lqgame {
namespace {

using Catch::Contains;
using Texts = std::map<std::string, std::string>;

struct Inner final : FixedPointSolver {
  explicit Inner(const Options& given) : options(given) {
    if (given.Text("note") == "refuse") throw InputError("these options do not go together");
  }
  void DoSolve(FixedPointProblem&) override {}
  Options options;
};

struct Outer final : Method {
  explicit Outer(const Options& options) : part(options.Create<FixedPointSolver>("part")) {}
  Solution DoSolve(const Game&, const IterationCallback&) override { return {}; }
  std::shared_ptr<FixedPointSolver> part;
};

PluginInfo InnerInfo() {
  return {.name = "inner",
          .summary = "Keeps its options.",
          .options = {RealOption("step", 0.5, 0, 1, "."), IntegerOption("depth", 3, 1, 5000, "."),
                      FlagOption("eager", false, "."), ChoiceOption("side", {"left", "right"}, "."),
                      TextOption("note", "", ".")},
          .factory = MakeFactory<Inner>()};
}

Registry SampleRegistry() {
  Registry registry;
  registry.Add(InnerInfo());
  registry.Add({.name = "outer",
                .summary = "Has a part.",
                .options = {PluginOption("part", PluginKind::kSolver, "inner:depth=7", ".")},
                .factory = MakeFactory<Outer>()});
  return registry;
}

TEST_CASE("A choice is a name and options") {
  CHECK(PluginChoice("plain").options.empty());
  const PluginChoice choice = "m: a=1 , solver=(damped:step=0.5,adaptive=false),G=[[1,0],[0,1]],e=";
  CHECK(choice.name == "m");
  CHECK(choice.options == Texts{{"a", "1"},
                                {"solver", "damped:step=0.5,adaptive=false"},
                                {"G", "[[1,0],[0,1]]"},
                                {"e", ""}});
}

TEST_CASE("A malformed choice is refused") {
  const std::string text = GENERATE("m:", "m:a", "m:=1", "m:a=1,", "m:a=1,,b=2", "m:a=1,a=2",
                                    "m:a=(1", "m:a=1)", "m:a=[1)", "m,a=1", "a=1", "m:a=\"1");
  CAPTURE(text);
  CHECK_THROWS_AS(PluginChoice(text), InputError);
}

TEST_CASE("Any option value survives writing and reading") {
  const std::string alphabet = "a,()[]{}\"=: ";
  std::mt19937 random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    PluginChoice choice = "m";
    for (const char* option : {"x", "y"}) {
      std::string& value = choice.options[option];
      for (auto length = random() % 7; length > 0; --length) {
        value += alphabet[random() % alphabet.size()];
      }
    }
    CAPTURE(choice.ToString());
    REQUIRE(PluginChoice(choice.ToString()).options == choice.options);
  }
}

TEST_CASE("A factory receives typed options with defaults") {
  const auto inner = SampleRegistry().Create<Inner>("inner:depth=1e3,eager=true,note=a b");
  CHECK(inner->label() == "solver 'inner'");
  CHECK(inner->options.Real("step") == 0.5);
  CHECK(inner->options.Integer("depth") == 1000);
  CHECK(inner->options.Flag("eager"));
  CHECK(inner->options.Text("side") == "left");
  CHECK(inner->options.Text("note") == "a b");
  CHECK_THROWS_AS(inner->options.Real("depth"), std::logic_error);
  CHECK_THROWS_AS(inner->options.Real("absent"), std::logic_error);
  CHECK_THROWS_AS(Options().Real("step"), std::logic_error);
}

TEST_CASE("A bad value names the plugin, the option and the rule") {
  const auto [option, rule] = GENERATE(table<std::string, std::string>({
      {"step=1.5", "a number from 0 to 1"},
      {"step=nan", "a number"},
      {"step=0.5x", "a number"},
      {"step=", "a number"},
      {"depth=2.5", "an integer from 1 to 5000"},
      {"depth=0", "an integer"},
      {"eager=yes", "true or false"},
      {"side=rihgt", "(did you mean 'right'?), but must be one of left, right"},
      {"stpe=1", "(did you mean 'step'?); its options are step, depth, eager, side, note"},
      {"note=refuse", "do not go together"},
  }));
  CHECK_THROWS_WITH(SampleRegistry().Create<Inner>("inner:" + option),
                    Contains("solver 'inner'") && Contains(rule));
}

TEST_CASE("An unknown name lists the valid ones") {
  const Registry registry = SampleRegistry();
  CHECK_THROWS_WITH(registry.Find(PluginKind::kSolver, "iner"),
                    Contains("did you mean 'inner'") && Contains("the solvers are"));
  CHECK_THROWS_WITH(registry.Find(PluginKind::kSolver, "outer"), Contains("method 'outer'"));
  CHECK_THROWS_WITH(registry.Resolve(PluginKind::kMethod, "outer:part=iner"),
                    Contains("method 'outer': unknown solver 'iner'"));
}

TEST_CASE("A name unlike any that is loaded says how to load a plugin") {
  const Registry registry = SampleRegistry();
  CHECK_THROWS_WITH(registry.Find(PluginKind::kSolver, "momentum"), Contains("with --plugin"));
  CHECK_THROWS_WITH(registry.Find(PluginKind::kSolver, "iner"), !Contains("--plugin"));
  CHECK_THROWS_WITH(registry.Find(PluginKind::kModel, "unicycle"),
                    Contains("unknown model 'unicycle'; none is loaded: give its file"));
}

TEST_CASE("Resolve spells out every option in force, and is idempotent") {
  const Registry registry = SampleRegistry();
  const PluginChoice resolved = registry.Resolve(PluginKind::kMethod, "outer");
  CHECK(resolved.ToString() == "outer:part=(inner:depth=7,eager=false,note=,side=left,step=0.5)");
  const std::string same = GENERATE_COPY(as<std::string>(), resolved.ToString(),
                                         "outer:part=[inner:step=+5e-1,depth=7.0]");
  CHECK(registry.Resolve(PluginKind::kMethod, same).options == resolved.options);
}

TEST_CASE("A nested plugin is created with its own options, and outlives the registry") {
  const auto outer = SampleRegistry().Create<Outer>("outer:part=inner:step=0.25");
  CHECK(outer->part->label() == "solver 'inner'");
  CHECK(dynamic_cast<Inner&>(*outer->part).options.Real("step") == 0.25);
}

TEST_CASE("A plugin that is its own default part is an error") {
  Registry registry;
  PluginInfo info = InnerInfo();
  info.options.push_back(PluginOption("next", PluginKind::kSolver, "inner", "."));
  registry.Add(info);
  CHECK_THROWS_WITH(registry.Resolve(PluginKind::kSolver, "inner"), Contains("nested too deeply"));
}

TEST_CASE("A malformed description is refused") {
  PluginInfo info = InnerInfo();
  SECTION("name") { info.name = GENERATE("", "Inner", "a b", "a:b", "-a"); }
  SECTION("summary") { info.summary.clear(); }
  SECTION("factory") { info.factory = {}; }
  SECTION("repeated option") { info.options.push_back(info.options.front()); }
  SECTION("option name") { info.options.front().name = "a,b"; }
  SECTION("default") { info.options.push_back(RealOption("gain", 2, 0, 1, ".")); }
  SECTION("no choices") { info.options.push_back(ChoiceOption("mode", {}, ".")); }
  CHECK_THROWS_AS(Registry().Add(info), InputError);
}

TEST_CASE("A name is unique within its kind, and copies of a registry are independent") {
  Registry registry = SampleRegistry();
  CHECK_THROWS_WITH(registry.Add(InnerInfo()), Contains("duplicate name"));
  const Registry copy = registry;
  registry.Add({.name = "inner", .summary = "A namesake.", .factory = MakeFactory<Outer>()});
  CHECK(registry.List().size() == copy.List().size() + 1);
  CHECK(copy.List().size() == Registry().List().size() + 2);

  const std::vector<PluginInfo> list = registry.List();
  CHECK(std::is_sorted(list.begin(), list.end(), [](const PluginInfo& a, const PluginInfo& b) {
    return std::tie(a.factory.kind, a.name) < std::tie(b.factory.kind, b.name);
  }));
}

TEST_CASE("A name is suggested only if it is close") {
  const std::vector<std::string> names = {"A", "B", "horizon", "max_iterations", "Q_final"};
  CHECK(NearestName("horzion", names) == "horizon");
  CHECK(NearestName("a", names) == "A");
  CHECK(NearestName("max-iter", names) == "max_iterations");
  CHECK(NearestName("Qfinal", names) == "Q_final");
  CHECK_FALSE(NearestName("Z", names).has_value());
  CHECK(DidYouMean("discount", names).empty());
}

}  // namespace
}  // namespace lqgame
