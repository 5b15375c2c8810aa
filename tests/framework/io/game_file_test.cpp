// The keys of a game file, its settings, its encodings, and what is refused.
#include "files.h"

namespace lqgame::test {
namespace {

const std::string kChase = R"(name: chase
A: [[1, 0.1], [0, 1]]
W: {diag: [0, 2e-4]}
players:
  - name: pursuer
    B: [0, 0.1]
    C: [1, 0]
    V: 1
  - {name: evader, B: "[0; -0.1]", C: [[1, 0], [0, 1]], V: 2}
cost:
  Q: 1e-3
  R: {pursuer: 1, evader: -8}
)";

Game ChaseWith(const std::string& setting) { return FromText(kChase, {setting}); }

std::string Repeat(const std::string& text, int count) {
  std::string repeated;
  for (int i = 0; i < count; ++i) repeated += text;
  return repeated;
}

// From Latin-1.
std::string Utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST_CASE("The format-1 sample of a zero-sum game has every term in its place") {
  const Game game = ReadGame(Data("format-1/game.yaml"));
  const GameSpec& spec = game.spec();
  CHECK(game.name() == "every-term");
  CHECK(game.horizon() == 2);
  CHECK(game.discount() == 0.9);
  CHECK(Entries(game.x0()) == Table{{-10}, {0}});
  CHECK(Entries(game.X0()) == Table{{3, 0}, {0, 3}});
  CHECK(Entries(game.model(0).A) == Table{{1, 0.1}, {0, 1}});

  const Model& model = game.model(1);
  CHECK(Entries(model.A) == Table{{1, 0.2}, {0, 1}});
  CHECK(Entries(model.W) == Table{{0.01, 0}, {0, 0.02}});
  CHECK(Entries(model.c) == Table{{0.1}, {-0.2}});
  CHECK(Entries(model.B) == Table{{0.005, 0, 0}, {0.1, -0.05, -0.1}});
  CHECK(Entries(model.C) == Table{{1, 0}, {1, 0}, {0, 2}});
  CHECK(Entries(model.D) == Table{{0, 0, 0.25}, {0, 0, 0}, {0, 0, 0}});
  CHECK(Entries(model.V) == Table{{0.5, 0, 0}, {0, 2, 0.5}, {0, 0.5, 4}});

  const CostSpec cost = spec.cost.value_or(CostSpec());
  REQUIRE(game.zero_sum());
  CHECK(Entries(cost.Q[1]) == Table{{2, 1}, {1, 3}});
  CHECK(Entries(cost.R[1]) == Table{{1, 0, 0}, {0, 2, 0}, {0, 0, -80}});
  CHECK(Entries(cost.N[1]) == Table{{0, 0, 0.01}, {0, 0, 0.02}});
  CHECK(Entries(cost.q[1]) == Table{{0.3}, {0.4}});
  CHECK(Entries(cost.r[1]) == Table{{0.5}, {0.6}, {0}});
  CHECK(Entries(cost.x_ref[1]) == Table{{2}, {0}});
  CHECK(Entries(cost.u_ref[1]) == Table{{0.7}, {0.8}, {0.9}});
  CHECK(Entries(cost.Q_final) == Table{{5, 0}, {0, 5}});
  CHECK(Entries(cost.q_final) == Table{{1.1}, {1.2}});
  CHECK(Entries(cost.x_ref_final) == Table{{3}, {0}});

  const MultiplicativeNoiseSpec& noise = spec.multiplicative_noise.at(0);
  CHECK(noise.variance == 0.01);
  CHECK(Entries(noise.A[1]) == Table{{0, 0}, {1, 0}});
  CHECK(Entries(noise.B[1]) == Table{{0, 0, 0}, {0, 0, 1}});
  CHECK(Entries(noise.C[1]) == Table{{0, 0}, {0, 0}, {0, 1}});
}

TEST_CASE("The format-1 sample of a general-sum game gives each player its cost") {
  const Game game = ReadGame(Data("format-1/game.json"));
  CHECK(!game.finite());
  CHECK(game.player(2).name == "three");
  CHECK(game.player(2).sees_state);
  const std::vector<Cost>& costs = game.model().costs;
  CHECK(Entries(costs.at(0).R) == Table{{2, 0, 0}, {0, 0, 0}, {0, 0, 0}});
  CHECK(Entries(costs.at(1).R) == Table{{0.5, 0, 0}, {0, 3, 0}, {0, 0, 0}});
  CHECK(Entries(costs.at(1).Q) == Table{{0, 0}, {0, 1}});
  CHECK(Entries(costs.at(2).R) == Table{{0, 0, 0}, {0, 1, 0.25}, {0, 0.25, 4}});
}

TEST_CASE("A game reads the same in any encoding and with any line ends") {
  const std::string latin = Replace(kChase, "chase", "ch\xE2teau");
  const std::string utf8 = Replace(kChase, "chase", "ch\u00E2teau");
  const std::string clean = ToJson(FromText(utf8));
  CHECK(FromText(latin).name() == "ch\u00E2teau");
  for (const std::string& text :
       {latin, "\xEF\xBB\xBF" + utf8, "\xFF\xFE" + Utf16(Replace(latin, "\n", "\r\n"), false),
        "\xFE\xFF" + Utf16(latin, true), Utf16(latin, false), Replace(utf8, "\n", "\r"),
        Replace(utf8, " ", "\u00A0"), Replace(latin, " ", "\xA0"), Replace(utf8, "-8", "\u22128"),
        Replace(utf8, "e-", "e\u2212"), "%YAML 1.2\n---\n" + utf8 + "...\n",
        utf8 + "horizon: .inf\nformat: 1.0", "\xEF\xBB\xBF" + clean,
        "\xFF\xFE" + Utf16(clean, false)}) {
    INFO(text);
    CHECK(ToJson(FromText(text)) == clean);
  }
}

TEST_CASE("Anchors and merge keys share values between players") {
  const Game game = FromText(R"(
A: &one [1 0; 0 1]
players:
  - &first {name: a, B: *one, C: [1, 0], V: 3}
  - {<<: *first, name: b, V: 4}
cost: {R: {a: 1, b: -2}})",
                             {"players.a.C=[0, 1]"});
  CHECK(Entries(game.model().V) == Table{{3, 0}, {0, 4}});
  CHECK(Entries(game.model().C) == Table{{0, 1}, {1, 0}});
}

TEST_CASE("A setting replaces one value and leaves the file's others") {
  const auto edited = [](const char* from, const char* to) {
    return ToJson(FromText(Replace(kChase, from, to)));
  };
  CHECK(ToJson(ChaseWith("cost.R.evader=-2.6")) == edited("-8", "-2.6"));
  CHECK(ToJson(ChaseWith("players.evader.V=1e-6")) == edited("V: 2", "V: 1e-6"));
  CHECK(ToJson(ChaseWith("players.1.V = {diag: [3, 3]}")) == edited("V: 2", "V: 3"));
  CHECK(ToJson(ChaseWith("A=[1 0.2; 0 1]")) == edited("[1, 0.1]", "[1, 0.2]"));
  CHECK(ToJson(ChaseWith("A(1,2)=0.2")) == edited("[1, 0.1]", "[1, 0.2]"));
  CHECK(ToJson(ChaseWith("A.0.1=0.2")) == edited("[1, 0.1]", "[1, 0.2]"));
  CHECK(ToJson(ChaseWith("W=null")) == edited("W: {diag: [0, 2e-4]}\n", ""));
  CHECK(ToJson(ChaseWith("horizon=50")) == edited("cost:", "horizon: 50\ncost:"));
  CHECK(Entries(ChaseWith("players.evader.V(1,2)=1").spec().players[1].V[0]) ==
        Table{{2, 1}, {1, 2}});
  CHECK(Entries(ChaseWith("cost.N.evader=[1, 2]").model().costs[0].N) == Table{{0, 1}, {0, 2}});
  CHECK(FromText(kChase, {"horizon=5", "horizon=7"}).horizon() == 7);

  const GameFile file = GameFile::FromText(kChase);
  CHECK(file.Build({"horizon=5"}).finite());
  CHECK(!file.Build().finite());
}

TEST_CASE("A bad setting is blamed, rather than the file") {
  CheckRefusals({{"cost.R.evder=-2", "--set cost.R.evder=-2: cost.R.evder: unknown key (did you"},
                 {"players.evder.V=2", "did you mean 'evader'"},
                 {"players.2.V=2", "there is no player"},
                 {"horizn=2", "did you mean 'horizon'"},
                 {"horizon", "expected key=value"},
                 {"horizon=", "expected key=value"},
                 {"cost.Q.x=1", "set it as a whole"},
                 {"cost.R.evader=-2,6", "decimal"},
                 {"players.evader.V=-1", "--set players.evader.V=-1: players.evader.V: expected a"},
                 {"A(3,1)=1", "from (1,1) to (2,2)"},
                 {"A(0,1)=1", "counted from 1"},
                 {"A[0][1]=1", "A(1,2)"},
                 {"horizon(1)=1", "horizon"}},
                ChaseWith);
}

TEST_CASE("A mistake in a game is refused with its file, line and key") {
  const auto with = [](const char* from, const char* to) { return Replace(kChase, from, to); };
  CheckRefusals(
      {{"", "expected a game"},
       {"[1, 2]", "expected a game"},
       {with("A: [[1, 0.1], [0, 1]]\n", ""), "A: this key is required"},
       {with("[0, 1]]\nW", "[0, 1]\nW"), "game.yaml:2: syntax error"},
       {with("    V: 1", "   V: 1"), "game.yaml:8: syntax error"},
       {with("  Q:", "\tQ:"), "game.yaml:11: syntax error: YAML is indented with spaces"},
       {with("players", "palyers"), "game.yaml:4: palyers: unknown key (did you mean 'players'?)"},
       {with("  Q:", "  q:"), "game.yaml:11: cost.q: expected a vector of 2"},
       {with("    V:", "    v:"), "game.yaml:8: players.pursuer.v: unknown key (did you mean 'V'"},
       {with("    V: 1\n", ""), "game.yaml:5: players.pursuer.V: this key is missing"},
       {kChase + "W: 1", "game.yaml:13: W: this key is repeated; it is also on line 3"},
       {"{\"A\": 1,\n\"A\": 2}", "game.yaml:2: A: this key is repeated"},
       {kChase + "---\nW: 1", "second document"},
       {with("V: 2", "V: 0,5"), "decimal point"},
       {with("V: 2", "V: [2, 2]"), "game.yaml:9: players.evader.V: expected a 2 x 2 matrix"},
       {with("V: 2", "V: [1 2; 2 1]"), "game.yaml:9: players.evader.V: expected a covariance"},
       {with("1e-3", "[1 2; 3 4]"), "game.yaml:11: cost.Q: expected a symmetric matrix, but entry"},
       {with("2e-4", "-2e-4"), "game.yaml:3: W: expected a covariance"},
       {with("2e-4", ".nan"), "game.yaml:3: W: expected a finite number at (2,2), found NaN"},
       {with("C: [1, 0]", "C: [1, 0, 0]"), "game.yaml:7: players.pursuer.C: expected 2 columns"},
       {with(", evader: -8", ""), "game.yaml:12: cost.R.evader: this key is required"},
       {with("name: evader", "name: pursuer"), "two players have this name"},
       {kChase + "x0: 1", "game.yaml:13: x0: expected a vector of 2"},
       {kChase + "horizon: 0", "game.yaml:13: horizon: expected a whole number from 1"},
       {kChase + "horizon: 2.5", "game.yaml:13: horizon: expected a whole number"},
       {kChase + "horizon: forever", "expected 'infinite' or a number of steps"},
       {kChase + "discount: 1.5", "game.yaml:13: discount: expected a number above 0"},
       {kChase + "c: {steps: [0, 0]}\nhorizon: 3", "game.yaml:13: c: expected 3 steps"},
       {kChase + "multiplicative_noise:\n- {variance: 1}\n- {variance: -1}",
        "game.yaml:15: multiplicative_noise.1.variance"},
       {kChase + "format: 2\nnew_key: 1", "game.yaml:13: format: the file has format 2, which is"},
       {R"({"format": 1, "status": "converged", "strategies": []})", "this is a result"}},
      [](const std::string& text) { FromText(text); });
  CHECK_THAT(ErrorOf([] { ReadGame("no/such.yaml"); }), Catch::Contains("no/such.yaml: cannot"));
  CHECK_THAT(ErrorOf([] { ReadGame(Data("")); }), Catch::Contains("folder"));
}

TEST_CASE("Asymmetry and negative eigenvalues of round-off size pass") {
  const Matrix W = ChaseWith("W=[1 1.0000000000000002; 1 0.9999999999999999]").model().W;
  CHECK(W(0, 1) == W(1, 0));
}

TEST_CASE("A game past a limit is refused") {
  std::string aliases = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int i = 1; i < 12; ++i) {
    aliases += Replace("aN: &aN [", "N", std::to_string(i));
    aliases += Repeat("*a" + std::to_string(i - 1) + ", ", 10);
    aliases += "]\n";
  }
  const std::string rest = "\nplayers: [{B: 1}]\ncost: {R: 1}\n";
  CheckRefusals(
      {{aliases, "aliases expand past the limit"},
       {"A: " + Repeat("[", 100'000), "past the limit of 64 levels"},
       {"A:\n" + Repeat("- ", 100'000) + "1", "past the limit of 64 levels"},
       {Repeat("{\"A\":", 100'000), "past the limit of 64 levels"},
       {"A: eye(100000)" + rest, "the limit of 2048"},
       {"A: 1\nx0: [" + Repeat("1 ", 3000) + "]" + rest, "3000 states are past the limit"},
       {"A: 1\nplayers: [" + Repeat("{B: 1}, ", 65) + "]", "from 1 to 64 players"},
       {kChase + "horizon: 1e12", "past the limit of 10000000"},
       {"horizon: 200\nA: {steps: [" + Repeat("1, ", 200) + "]}\nx0: ones(2000, 1)" + rest,
        "game.yaml:1: horizon: solving this game would take"}},
      [](const std::string& text) { FromText(text); });

  const TemporaryDirectory folder;
  const std::filesystem::path huge = folder.Write("huge.csv", "1");
  std::filesystem::resize_file(huge, 1 << 30);
  CHECK_THAT(ErrorOf([&] { ReadGame(huge); }), Catch::Contains("past the limit"));
  CHECK_THAT(ErrorOf([&] { ChaseWith("A={file: " + huge.string() + "}"); }),
             Catch::Contains("past the limit"));
}

}  // namespace
}  // namespace lqgame::test
