// Parameters and formulas in game files, the keys of time and noise, and YAML that is left alone.
#include "files.h"
#include "io/document.h"

namespace lqgame::test {
namespace {

const std::string kCart = R"yaml(parameters: {dt: 0.5, mass: 2, G: "[0; 1]", C: [1, 0], T: 4 * dt}
A: [1 dt; 0 1]
W: 2 * G * G'
players:
  - {name: pursuer, B: dt / mass * G, C: C, V: 1/4}
cost:
  Q: C'*C
  R: 1
)yaml";

Game CartWith(const std::string& setting) { return FromText(kCart, {setting}); }

TEST_CASE("A formula may stand wherever a number or a matrix does") {
  const Game game = FromText(kCart + "horizon: T / dt\ndiscount: exp(-dt)\nx0: [T, -1/4]\n" +
                             "multiplicative_noise: [{variance: dt^2, B: {pursuer: G}}]");
  const Model& model = game.model();
  CHECK(Entries(model.W) == Table{{0, 0}, {0, 2}});
  CHECK(Entries(model.B) == Table{{0}, {0.25}});
  CHECK(Entries(model.V) == Table{{0.25}});
  CHECK(Entries(model.costs[0].Q) == Table{{1, 0}, {0, 0}});
  CHECK(Entries(model.multiplicative_noise.at(0).B) == Table{{0}, {0.5}});
  CHECK(Entries(game.x0()) == Table{{2}, {-0.25}});
  CHECK(game.horizon() == 4);
  CHECK(game.discount() == std::exp(-0.5));
  CHECK(CartWith("horizon=0.3 / 0.1").horizon() == 3);
  CHECK(Entries(ParseMatrix("[1/2 0] * 3")) == Table{{1.5, 0}});
}

TEST_CASE("A build of a game file owes nothing to the builds before it") {
  const GameFile file = GameFile::FromText(kCart, "game.yaml");
  for (const char* setting : {"parameters.dt=0.25", "parameters.mass=0", "parameters.G=[1 2 3]",
                              "parameters.mass=null", "W=t * G * G'", "parameters.dt=3"}) {
    CAPTURE(setting);
    std::string again, fresh;
    CHECK(ErrorOf([&] { again = ToJson(file.Build({setting})); }) ==
          ErrorOf([&] { fresh = ToJson(CartWith(setting)); }));
    CHECK(again == fresh);
  }
}

TEST_CASE("A formula reads the same with or without quotes, in a block or in braces") {
  const std::vector<std::string> forms = {"[1 dt; 0 1]",
                                          "[1, dt; 0, 1]",
                                          "[1, 0.5; 0, 2*dt]",
                                          "\"[1 dt; 0 1]\"",
                                          "'[1, dt; 0, 1]'",
                                          "[[1, dt], [0, 1]]",
                                          "[[1, min(dt, 1)], [0, 1]]",
                                          "\"[[1, dt], [0, 1]]\"",
                                          "[1 dt\n      0 1]",
                                          "\"[1 dt\n      0 1]\"",
                                          "\"[1\n      dt; 0 1]\"",
                                          "[2 1; 0 2] * dt",
                                          "dt * [2 1; 0 2]",
                                          "[1 0; dt 1]'",
                                          "[C' [dt; 1]]",
                                          "[C', G + dt*C']",
                                          "eye(2, 2) + diag(dt, 1)",
                                          "expm([0 dt; 0 0])"};
  const Table expected = {{1, 0.5}, {0, 1}};
  CheckReadings(forms, expected, [](const std::string& A) {
    return FromText(Replace(kCart, "[1 dt; 0 1]", A)).model().A;
  });
  CheckReadings(forms, expected, [](const std::string& B) {
    return FromText(Replace(kCart, "dt / mass * G", B)).model().B;
  });
  CheckReadings(forms, expected, [](const std::string& A) { return CartWith("A=" + A).model().A; });
  CheckReadings(
      {"\n  - 1 dt\n  - 0 1", "\n  - [1, dt]\n  - [0, 1]", "|\n  [1 dt\n   0 1]"}, expected,
      [](const std::string& A) { return FromText(Replace(kCart, "[1 dt; 0 1]", A)).model().A; });
}

TEST_CASE("A term in t varies with the step, and a final one is taken at the horizon") {
  const Game game = FromText(kCart, {"horizon=3", "A=[1 t; 0 1]", "W={diag: [1, t + 1]}",
                                     "c=[t, 2 * (t >= 2)]", "cost.Q_final=t"});
  for (int t = 0; t < 3; ++t) {
    CHECK(game.model(t).A(0, 1) == t);
    CHECK(game.model(t).W(1, 1) == t + 1);
    CHECK(Entries(game.model(t).c) == Table{{1.0 * t}, {t == 2 ? 2.0 : 0.0}});
  }
  CHECK(Entries(game.final_costs()[0].Q) == Table{{3, 0}, {0, 3}});
  CHECK(!CartWith("horizon=3").time_varying());
}

TEST_CASE("Settings reach parameters, and what is computed from them") {
  CHECK(CartWith("parameters.dt=0.25").model().B(1) == 0.125);
  CHECK(CartWith("parameters.G(1)=3").model().W(0, 1) == 6);
  CHECK(CartWith("A(1,2)=dt^2").model().A(0, 1) == 0.25);
  CHECK(FromText(kCart, {"parameters.dt=1", "horizon=T"}).horizon() == 4);
  CHECK(FromText(kCart, {"parameters.k=3", "cost.R=k"}).model().costs[0].R(0) == 3);
}

TEST_CASE("A parameter from a file keeps its shape, and the file is among the game's inputs") {
  const TemporaryDirectory folder;
  const std::filesystem::path column = folder.Write("G.csv", "0\n1\n");
  const std::filesystem::path path = folder.Write("path.csv", "5,6\n7,8\n");
  const std::filesystem::path game =
      folder.Write("game.yaml", Replace(kCart, "\"[0; 1]\"", "{file: G.csv}"));
  const GameFile file(game);
  CHECK(file.Inputs() == std::vector{column, game});
  CHECK(Entries(file.Build().model().W) == Table{{0, 0}, {0, 2}});
  const std::vector<std::string> settings = {"parameters.path={file: path.csv}", "horizon=2",
                                             "c=path(t + 1, :)"};
  CHECK(file.Inputs(settings) == std::vector{column, game, path});
  CHECK(Entries(file.Build(settings).model(1).c) == Table{{7}, {8}});
}

TEST_CASE("A mistake in a formula is refused with its line, its column and advice") {
  const auto with = [](const char* from, const char* to) { return Replace(kCart, from, to); };
  CheckRefusals(
      {{with("1 dt;", "1 dtt;"),
        "game.yaml:2: A: column 4 of '[1 dtt; 0 1]': expected a number or a known name, found "
        "'dtt' (did you mean 'dt'?)"},
       {with("[1 dt; 0 1]", "\"[1 dt\n  0 mas]\""), "game.yaml:3: A: column 5"},
       {with("dt: 0.5", "dt: T"), "game.yaml:1: parameters.dt: column 1"},
       {with("mass: 2", "mass: 0"), "game.yaml:5: players.pursuer.B: column 4"},
       {with("mass: 2", "pi: 2"), "parameters.pi: 'pi' is a number"},
       {with("mass: 2", "mass: t"), "cannot vary with time"},
       {with("2 * G * G'", "C * C'"), "a list such as [0, 1] is a row"},
       {with("1/4", "1/t"), "needs a finite 'horizon'"},
       {with("1/4", "1/(2 - t)") + "horizon: 4", "players.pursuer.V: step 2: column 2"},
       {kCart + "horizon: 4\nx0: [t, 0]", "x0: this cannot vary with time"},
       {kCart + "horizon: 1/3", "expected a whole number"},
       {kCart + "discount: G", "expected a number, found a 2 x 1 matrix"},
       {kCart + "horizon: 1e6\nc: t * ones(2, 999) * ones(999, 1)", "past the limit of 1e+11"}},
      [](const std::string& text) { FromText(text); });
  CheckRefusals({{"parameters.dtt=1", "no such parameter (did you mean 'dt'?)"},
                 {"dt=1", "the parameter is 'parameters.dt'"},
                 {"parameters.G(3)=1", "from (1,1) to (2,1)"}},
                CartWith);
}

TEST_CASE("Every key of time and noise is written, and reads back") {
  const std::vector<std::string> settings = {"time=continuous", "sample_time=dt",
                                             "players.0.V=null", "V=1"};
  const std::string base = ToJson(FromText(kCart, settings));
  for (const char* setting : {"sample_time=0.1", "discount_rate=0.1", "V=2", "cost.constant=3",
                              "players.0.delay=0", "players.0.delay=2", "players.0.S=0.1 * G"}) {
    INFO(setting);
    std::vector<std::string> more = settings;
    more.emplace_back(setting);
    const Game game = FromText(kCart, more);
    const std::string json = ToJson(game);
    CHECK(json != base);
    CHECK(ToJson(FromText(json)) == json);
    CHECK(FromText(json).model().costs[0].constant == game.model().costs[0].constant);
  }
  CHECK(FromText(ToJson(FromText(kCart, {"horizon=2", "cost.constant=t"})))
            .model(1)
            .costs[0]
            .constant == 1);
}

TEST_CASE("The manual's games are solved as they stand, and so are those that it points to") {
  for (const char* page : {"game-file.md", "formulas.md", "continuous-time.md"}) {
    INFO(page);
    const std::string text = ReadFile(SourceDirectory() / "docs" / page);
    const std::size_t start = text.find('\n', text.find("```yaml"));
    const Game game = FromText(text.substr(start, text.find("```", start) - start));
    CHECK(game.Warnings().empty());
    CHECK(Solve(game).converged());
  }
  for (const char* name : {"two-area-power", "public-signal"}) {
    INFO(name);
    const Result result = Solve(ReadGame(ShippedGame(name)));
    CHECK(result.certificate.value_or(Certificate()).gap < 0.02);
  }
}

TEST_CASE("The paper's games with parameters have the paper's very numbers") {
  const Model model = ReadGame(ShippedGame("slow-pursuer")).model();
  CHECK(model.A == ParseMatrix("[1 0 0.1 0; 0 1 0 0.1; 0 0 1 0; 0 0 0 1]"));
  CHECK(model.B == ParseMatrix("[0 0 0 0; 0 0 0 0; 0.1 0 -0.1 0; 0 0.07 0 -0.1]"));
  CHECK(model.W == ParseMatrix("diag([0 0 2e-4 2e-4])"));
}

TEST_CASE("Text that YAML wraps over lines stays the text that YAML says it is") {
  const auto [written, meant] = GENERATE(table<std::string, std::string>({
      {"a discount in\n    [0, 1) of the game", "a discount in [0, 1) of the game"},
      {"a chase in the\n    '90s style", "a chase in the '90s style"},
      {"the matrix\n    [1 0; 0 1]", "the matrix [1 0; 0 1]"},
      {"a\n    \"b\n    {c\n    - [d\n    | e\n    &f [1 2]", "a \"b {c - [d | e &f [1 2]"},
      {"one\n\n    [two", "one\n[two"},
      {"\n    on its own line,\n    [wrapped", "on its own line, [wrapped"},
      {"eye(4)\n    is the weight", "eye(4) is the weight"},
      {"ones(a,\n    b)", "ones(a, b)"},
      {"zeros(2, 2), or more", "zeros(2, 2), or more"},
      {"1. a little\n    trial", "1. a little trial"},
      {">-\n    2 in a\n    line", "2 in a line"},
      {"say \"a\":[b", "say \"a\":[b"},
  }));
  INFO(written);
  const io::Node root =
      io::ParseDocument("- caption: " + written + "\n  A: [1 0; 0 1]\n- [1; 2]\n", "file");
  CHECK(root.Items().at(0).At("caption").Text() == meant);
  CHECK(root.Items().at(0).At("A").Text() == "[1 0; 0 1]");
  CHECK(root.Items().at(1).Text() == "[1; 2]");
}

TEST_CASE("Lists of words stay lists") {
  const io::Node root = io::ParseDocument(
      "a: [x, y]\nb: [one; two, 'it''s [1]', {c: [d]}, [e]]\nc: [f(x), a\n  'b]\nd: {e: [f, g]}",
      "file");
  CHECK(root.ToYaml() ==
        R"yaml({a: [x, y], b: ["one; two", "it's [1]", {c: [d]}, [e]], c: ["f(x)", "a 'b"], )yaml"
        "d: {e: [f, g]}}");
}

TEST_CASE("A name that rests on a guessed encoding gets a warning") {
  const auto warnings = [](const std::string& text) { return FromText(text).Warnings(); };
  CHECK(warnings(kCart + "name: ch\u00E2teau").empty());
  CHECK(warnings(kCart + "# ch\xE2teau").empty());
  CHECK(warnings(Replace(kCart, "pursuer", "j\xE4ger") + "name: ch\xE2teau").size() == 2);
  CHECK_THAT(CartWith("name=ch\xE2teau").Warnings().at(0), Catch::Contains("Windows-1252"));
}

}  // namespace
}  // namespace lqgame::test
