// Games and results survive their files, and a failed write loses nothing.
#include <sys/resource.h>

#include <bit>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <random>
#include <sstream>
#include <system_error>

#include "files.h"
#include "io/mat_file.h"
#include "io/text.h"

namespace lqgame::test {
namespace {

// Every bit of a game or a result as text, by a route that shares nothing with the writers.
class Dump {
 public:
  template <typename T>
  explicit Dump(const T& value) {
    text_ << std::hexfloat;
    Add(value);
  }
  std::string text() const { return text_.str(); }

 private:
  template <typename... Fields>
  void AddAll(const Fields&... fields) {
    (Add(fields), ...);
    text_ << '\n';
  }
  template <typename T>
  void Add(const T& value) {
    if constexpr (std::is_same_v<T, Matrix> || std::is_same_v<T, Vector>) {
      Add(Entries(value));
    } else if constexpr (requires { text_ << value; }) {
      text_ << value << ' ';
    } else if constexpr (requires { value.has_value(); }) {
      value ? Add(*value) : Add("absent");
    } else if constexpr (requires { value.varies(); }) {
      AddAll(value.varies(), value.values());
    } else if constexpr (requires { value.second; }) {
      AddAll(value.first, value.second);
    } else {
      Add(value.size());
      for (const auto& item : value) Add(item);
    }
  }
  void Add(const CostSpec& c) {
    AddAll(c.Q, c.N, c.R, c.q, c.r, c.x_ref, c.u_ref, c.Q_final, c.q_final, c.x_ref_final);
  }
  void Add(const PlayerSpec& p) { AddAll(p.name, p.B, p.C, p.V, p.D, p.cost); }
  void Add(const MultiplicativeNoiseSpec& n) { AddAll(n.variance, n.A, n.B, n.C); }
  void Add(const GameSpec& g) {
    AddAll(g.name, g.horizon, g.discount, g.A, g.W, g.c, g.x0, g.X0, g.players, g.cost,
           g.multiplicative_noise);
  }
  void Add(const Strategy& s) {
    AddAll(s.player, s.reads_state, s.F, s.G, s.H, s.D, s.Z, s.f, s.h, s.initial, s.from_estimate,
           s.to_estimate);
  }
  void Add(const Iteration& i) { AddAll(i.number, i.residual, i.seconds); }
  void Add(const Certificate& c) { AddAll(c.lower, c.upper, c.gap, c.regret, c.scope, c.warnings); }
  void Add(const Result& r) {
    AddAll(r.game, r.version, r.zero_sum, r.players, r.method.name, r.method.options,
           ToString(r.summary.status), r.summary.message, r.summary.iterations, r.summary.history,
           r.seconds, r.strategies, r.details.matrices, r.details.values, r.details.series, r.costs,
           r.certificate);
  }

  std::ostringstream text_;
};

// Games and results with awkward names and numbers, sizes of 1, and any choice of terms.
class Sampler {
 public:
  explicit Sampler(unsigned seed) : random_(seed) {
    if (Coin()) horizon_ = 1 + Below(3);
  }

  GameSpec NextGame() {
    const Index n = 1 + Below(3);
    const int players = 1 + Below(3);
    const Index m = players + 1;
    GameSpec spec{.name = Name(), .horizon = horizon_, .discount = Coin() ? 1 : 0.1 * 3};
    spec.A = Term<Matrix>(n, n);
    spec.W = Maybe(Covariance(n));
    spec.c = Maybe(Term<Vector>(n));
    spec.x0 = Maybe(Dense<Vector>(n));
    spec.X0 = Maybe(Covariance(n)[0]);
    if (players < 3 && Coin()) spec.cost = NextCost(n, m);
    Index readings = 0;
    for (int i = 0; i < players; ++i) {
      PlayerSpec player{.name = Name() + std::to_string(i), .B = Term<Matrix>(n, i == 0 ? 2 : 1)};
      if (const Index p = Below(3); p > 0) {
        player.C = Term<Matrix>(p, n);
        player.V = Covariance(p);
        player.D = Maybe(Term<Matrix>(p, m));
        readings += p;
      }
      if (!spec.cost) player.cost = NextCost(n, m);
      spec.players.push_back(player);
    }
    while (Coin()) {
      spec.multiplicative_noise.push_back(
          {std::abs(Number()), Maybe(Term<Matrix>(n, n)), Maybe(Term<Matrix>(n, m)),
           readings > 0 ? Term<Matrix>(readings, n) : Schedule<Matrix>()});
    }
    return spec;
  }

  Result NextResult() {
    Result result{.game = Name(), .version = "1.2.3", .zero_sum = Coin()};
    result.method.name = Name();
    result.method.options = {{"solver", "damped:step=0.5"}, {Name(), "1e-09"}};
    result.summary = {static_cast<Status>(Below(5)), Name(), Below(1'000'000)};
    for (int i = Below(3); i > 0; --i) result.summary.history.push_back({i, Extended(), Number()});
    result.seconds = Number();
    for (int i = Below(3); i >= 0; --i) result.players.push_back(Name() + std::to_string(i));
    if (Below(5) == 0) return result;

    Certificate certificate{.gap = Extended(), .scope = Name()};
    if (result.zero_sum) certificate.lower = Extended();
    if (result.zero_sum) certificate.upper = Extended();
    while (Coin()) certificate.warnings.push_back(Name());
    for (const std::string& player : result.players) {
      result.strategies.push_back(NextStrategy(player));
      if (!result.zero_sum || result.costs.empty()) result.costs.push_back(Extended());
      certificate.regret.push_back(Extended());
      result.details.matrices["K." + player] = Term<Matrix>(1 + Below(2), 1 + Below(2));
      result.details.values[player] = Coin() ? Extended() : std::nan("");
      for (int i = Below(3); i > 0; --i) result.details.series[player].push_back(Extended());
    }
    if (Coin()) result.certificate = certificate;
    return result;
  }

 private:
  int Below(unsigned count) { return static_cast<int>(random_() % count); }
  bool Coin() { return Below(2) == 0; }

  std::string Name() {
    const std::vector<std::string> names = {
        "pursuer", "", "a.b c", "\"x\": [1 2]\\\n", "12", "null", "\u03A3\u2212\u00A0\U0001F98A"};
    return names[static_cast<std::size_t>(Below(7))];
  }

  double Number() {
    const std::vector<double> awkward = {0, -0.0, 1, 5e-324, 0.1, 1e15, 0x1p53 + 2, -0x1p63, 1e22};
    if (Coin()) return awkward[static_cast<std::size_t>(Below(9))];
    return std::ldexp(static_cast<double>(std::bit_cast<std::int64_t>(random_())),
                      Below(200) - 170);
  }
  double Extended() { return Coin() ? Number() : Coin() ? kInfinity : -kInfinity; }

  template <typename T>
  T Maybe(T value) {
    return Coin() ? value : T();
  }

  template <typename T>
  T Dense(Index rows, Index columns = 1) {
    T values(rows, columns);
    for (Index i = 0; i < values.size(); ++i) values(i) = Number();
    return values;
  }

  template <typename T>
  Schedule<T> Term(Index rows, Index columns = 1) {
    if (!horizon_ || Coin()) return Dense<T>(rows, columns);
    std::vector<T> steps(static_cast<std::size_t>(*horizon_));
    for (T& step : steps) step = Dense<T>(rows, columns);
    return Schedule<T>::Steps(steps);
  }

  Schedule<Matrix> Covariance(Index size) {
    Schedule<Matrix> term = Term<Matrix>(size, size);
    for (Matrix& step : term.values()) {
      const double entry = std::abs(step(0));
      step.setConstant(entry / 3);
      for (Index i = 0; i < size; ++i) step(i, i) = entry + 1;
    }
    return term;
  }

  CostSpec NextCost(Index n, Index m) {
    return {Maybe(Covariance(n)),   Maybe(Term<Matrix>(n, m)), Covariance(m),
            Maybe(Term<Vector>(n)), Maybe(Term<Vector>(m)),    Maybe(Term<Vector>(n)),
            Maybe(Term<Vector>(m)), Maybe(Covariance(n)[0]),   Maybe(Dense<Vector>(n)),
            Maybe(Dense<Vector>(n))};
  }

  Strategy NextStrategy(const std::string& player) {
    const Index memory = Below(3);
    const Index inputs = 1 + Below(2);
    const Index readings = 1 + Below(2);
    Strategy s{.player = player, .reads_state = Coin(), .h = Maybe(Term<Vector>(inputs))};
    if (s.reads_state) s.D = Maybe(Term<Matrix>(inputs, readings));
    if (memory == 0) return s;
    s.F = Maybe(Term<Matrix>(memory, memory));
    s.G = Maybe(Term<Matrix>(memory, readings));
    s.H = Maybe(Term<Matrix>(inputs, memory));
    s.Z = Maybe(Covariance(memory));
    s.f = Maybe(Term<Vector>(memory));
    s.initial = Dense<Vector>(memory);
    s.from_estimate = Maybe(Dense<Matrix>(memory, 1 + Below(2)));
    s.to_estimate = Maybe(Dense<Matrix>(1 + Below(2), memory));
    return s;
  }

  std::mt19937_64 random_;
  std::optional<int> horizon_;
};

// Stands in for a full disk: writes past this size fail.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &earlier_);
    const rlimit limit{bytes, earlier_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &earlier_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit earlier_{};
};

TEST_CASE("Any game survives writing and reading exactly") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Game game(Sampler(seed).NextGame());
    const std::string json = ToJson(game);
    CAPTURE(seed, json);
    REQUIRE(Dump(FromText(json).spec()).text() == Dump(game.spec()).text());
  }
}

TEST_CASE("Any result survives writing and reading exactly") {
  const TemporaryDirectory folder;
  const std::filesystem::path file = folder.path() / GENERATE("result.json", "result.mat");
  for (unsigned seed = 0; seed < 150; ++seed) {
    const Result result = Sampler(seed).NextResult();
    CAPTURE(file, seed, ToJson(result));
    WriteResult(result, file);
    REQUIRE(Dump(ReadResult(file)).text() == Dump(result).text());
  }
}

TEST_CASE("Large matrices, symmetric or nearly so, survive writing in pieces") {
  Matrix symmetric = Matrix::Random(200, 200);
  symmetric.row(3).setZero();
  symmetric(199, 5) = kInfinity;
  symmetric(7, 6) = 100000;
  symmetric = Matrix(symmetric.selfadjointView<Eigen::Lower>());
  Matrix nearly = symmetric;
  nearly(3, 1) = -0.0;
  Result result = Sampler(0).NextResult();
  result.details.matrices["P"] = Schedule<Matrix>::Steps({symmetric, nearly, symmetric});

  const TemporaryDirectory folder;
  const std::filesystem::path file = folder.path() / "result.json";
  WriteResult(result, file);
  const bool same_text = io::ReadBytes(file, 16 * io::kMiB) == ToJson(result);
  const bool same_bits = Dump(ReadResult(file)).text() == Dump(result).text();
  CHECK(same_text);
  CHECK(same_bits);
}

TEST_CASE("The round trips would notice a change in the last bit") {
  GameSpec spec = Sampler(0).NextGame();
  const std::string before = Dump(spec).text();
  double& entry = spec.A.values()[0](0);
  entry = std::nextafter(entry, kInfinity);
  CHECK(Dump(spec).text() != before);
}

TEST_CASE("The format-1 samples of results still hold their strategies") {
  const std::string extension = GENERATE(".json", ".mat");
  const Result result = ReadResult(Data("format-1/result" + extension));
  CHECK(result.converged());
  CHECK(result.method.name == "forward-backward");
  CHECK(std::ssize(result.summary.history) == result.summary.iterations);
  const Evaluation played = Evaluate(ReadGame(Data("format-1/game.yaml")), result.strategies);
  CHECK(played.costs.at(0) == Approx(result.cost()).epsilon(1e-12));

  const Result general = ReadResult(Data("format-1/general-sum-result" + extension));
  const Certificate certificate = Certify(ReadGame(Data("format-1/game.json")), general.strategies);
  CHECK(general.costs.size() == 3);
  CHECK_THAT(general.certificate.value_or(Certificate()).regret,
             Catch::Matchers::Approx(certificate.regret).margin(1e-9));
}

TEST_CASE("A result needs only its strategies") {
  const Profile profile = ParseResult(R"({"my_note": 1, "strategies": [
    {"player": "a", "F": [[1, 2], [3, 4]], "G": [5, 6], "H": [7, 8], "D": 0},
    {"player": "b", "D": [[1, 2]]}]})")
                              .strategies;
  CHECK(Entries(profile.at(0).G[0]) == Table{{5}, {6}});
  CHECK(Entries(profile.at(0).H[0]) == Table{{7, 8}});
  CHECK(Entries(profile.at(0).initial) == Table{{0}, {0}});
  CHECK(!profile.at(0).reads_state);
  CHECK(profile.at(1).reads_state);
}

TEST_CASE("A bad result is refused with its line and key") {
  CheckRefusals({{R"({"format": 2, "strategies": 1})", "result:1: format: the file has format 2"},
                 {R"({"cost": 1})", "strategies: this key is required"},
                 {R"({"A": 1})", "this is a game"},
                 {R"({"strategies": [{"F": [[1, 2)", "syntax error"},
                 {"{\"strategies\": [\n{\"K\": 1}]}", "result:2: strategies.0.K: unknown key"},
                 {R"({"strategies": [{"D": [[1, null]]}]})", "strategies.0.D: expected a finite"},
                 {R"({"strategies": [{"F": [[1, 2]]}]})", "strategies.0.F: expected a 1 x 1"},
                 {R"({"strategies": [], "status": "fine"})", "status: expected converged"}},
                [](const std::string& text) { ParseResult(text); });
}

TEST_CASE("In a .mat result each strategy has the four matrices that ss takes") {
  const TemporaryDirectory folder;
  Result result;
  result.strategies = {
      {.G = Matrix::Ones(2, 4), .H = Matrix::Ones(3, 2), .initial = Vector::Ones(2)},
      {.reads_state = true, .D = Matrix::Ones(3, 4)}};
  WriteResult(result, folder.path() / "result.mat");
  const std::vector<io::Node> systems =
      io::ReadMatDocument(folder.path() / "result.mat").At("strategies").Items();
  const auto size = [&](std::size_t i, const char* name) {
    return Describe(systems.at(i).At(name).value()->packed.value_or(io::Array()));
  };
  CHECK(size(0, "F") == "a 2 x 2 matrix");
  CHECK(size(0, "D") == "a 3 x 4 matrix");
  CHECK(size(1, "G") == "a 0 x 4 matrix");
  CHECK(size(1, "H") == "a 3 x 0 matrix");
}

TEST_CASE("A write that fails leaves the earlier file whole, and nothing else") {
  const TemporaryDirectory folder;
  const std::filesystem::path file = folder.Write(GENERATE("result.json", "result.mat"), "earlier");
  Result result;
  result.details.matrices["P"] = Matrix::Constant(100, 100, 0.1);
  const auto fails = [&](rlim_t room) {
    const FileSizeLimit limit(room);
    try {
      WriteResult(result, file);
    } catch (const std::system_error&) {
      return true;
    }
    return false;
  };
  for (const rlim_t room : {0, 200, 5000, 49'000}) {
    CAPTURE(file, room);
    CHECK(fails(room));
    CHECK(ReadFile(file) == "earlier");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
  }
  CHECK(!fails(1 << 20));
  CHECK(ReadResult(file).details.matrices.contains("P"));
  CHECK_THROWS_WITH(WriteResult(result, folder.path() / "missing" / file.filename()),
                    Catch::Contains("cannot write"));
}

}  // namespace
}  // namespace lqgame::test
