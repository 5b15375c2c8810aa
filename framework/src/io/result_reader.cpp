#include <algorithm>
#include <limits>

#include "io/mat_file.h"
#include "io/result_writer.h"
#include "io/term.h"
#include "lqgame/io.h"
#include "model/limits.h"

namespace lqgame {
namespace io {
namespace {

using OptionalNode = std::optional<Node>;

constexpr int kMaxCount = std::numeric_limits<int>::max();

// A null value is an absent one.
OptionalNode Find(const OptionalNode& map, std::string_view name) {
  OptionalNode node = map ? map->Find(name) : std::nullopt;
  return node && !node->is_null() ? node : std::nullopt;
}

std::string Text(const OptionalNode& node) { return node ? node->Text() : ""; }

std::vector<std::pair<std::string, Node>> Entries(const OptionalNode& map) {
  return map ? map->Entries() : std::vector<std::pair<std::string, Node>>();
}

// MATLAB makes no difference between a list of one and its item.
std::vector<Node> Items(const OptionalNode& list) {
  if (!list) return {};
  return list->is_list() ? list->Items() : std::vector<Node>{*list};
}

double ExtendedNumber(const Node& node) {
  if (node.is_null()) return std::numeric_limits<double>::quiet_NaN();
  const std::optional<double> number = ParseNumber(node.value()->text);
  if (!number) node.Expected(R"(a number, "inf" or "-inf")");
  return *number;
}

std::vector<double> Numbers(const OptionalNode& node) {
  if (!node) return {};
  const Term term(*node, nullptr);
  if (term.varies() || (!term.empty() && Squeeze(term.sample()).rank() > 1))
    node->Expected("a list of numbers");
  return term.sample().values;
}

std::vector<double> ByPlayer(const OptionalNode& map, const std::vector<std::string>& players) {
  std::vector<std::pair<std::string, Node>> entries = Entries(map);
  // Other programs may have sorted the keys.
  std::ranges::stable_sort(
      entries, {}, [&](const auto& entry) { return std::ranges::find(players, entry.first); });
  std::vector<double> values;
  values.reserve(entries.size());
  for (const auto& [name, node] : entries) values.push_back(ExtendedNumber(node));
  return values;
}

// Files have a row for each step. Writers that squeeze a matrix leave a flat list, which is the
// one row of a single step or else a column.
Matrix ReadPath(const OptionalNode& node, bool single_step) {
  if (!node) return {};
  const Term term(*node, nullptr);
  if (term.varies()) node->Expected("a matrix, with a row for each step");
  if (term.empty()) return {};
  term.CheckFinite();
  const Matrix written = term.AsWritten()[0];
  return single_step && term.sample().rank() < 2 ? written : written.transpose();
}

Plan ReadPlan(const Node& node) {
  node.CheckKeys({"x", "u", "y", "K"});
  Plan plan{.x = ReadPath(node.At("x"), false)};
  plan.u = ReadPath(node.At("u"), plan.x.cols() == 2);
  plan.y = ReadPath(Find(node, "y"), plan.x.cols() == 2);
  if (const OptionalNode K = Find(node, "K")) {
    const Term term(*K, nullptr);
    term.CheckFinite();
    if (plan.u.rows() > kMaxDimension || plan.x.rows() > kMaxDimension) {
      node.Fail("the states or the inputs are past the limit of " + std::to_string(kMaxDimension));
    }
    if (!term.empty()) plan.K = term.AsMatrices({plan.u.rows(), plan.x.rows()});
  }
  return plan;
}

Nominal ReadNominal(const Node& node, const std::vector<std::string>& players) {
  Nominal nominal{.x = ReadPath(Find(node, "x"), false)};
  nominal.u = ReadPath(Find(node, "u"), nominal.x.cols() == 2);
  nominal.costs = ByPlayer(Find(node, "costs"), players);
  nominal.exact_derivatives = Text(Find(node, "derivatives")) == kExactDerivatives;
  return nominal;
}

// No game is at hand, so the memory's size settles whether a flat list is a row or a column.
class StrategyReader {
 public:
  explicit StrategyReader(const Node& node) {
    node.CheckKeys({"player", "reads_state", "absent", "F", "G", "H", "D", "Z", "f", "h", "initial",
                    "from_estimate", "to_estimate", "plan"});
    const std::string absent = Text(Find(node, "absent"));
    for (const auto& [name, value] : node.Entries()) {
      if (name == "player" || name == "reads_state" || name == "absent" || name == "plan" ||
          value.is_null())
        continue;
      Term term(value, nullptr);
      term.CheckFinite();
      const bool filled_in =
          absent.find(name) != std::string::npos && !term.empty() && !term.varies() &&
          std::ranges::count(term.sample().values, 0) == std::ssize(term.sample().values);
      if (!term.empty() && !filled_in) terms_.emplace(name, std::move(term));
    }
    memory_ = Memory();
    if (memory_ > kMaxMemory)
      node.Fail("the memory is past the limit of " + std::to_string(kMaxMemory));
  }

  Strategy Read(const Node& node) const {
    Strategy s{.player = Text(Find(node, "player"))};
    s.F = Matrices("F", memory_, memory_);
    s.G = Matrices("G", memory_, {});
    s.H = Matrices("H", {}, memory_);
    s.D = Matrices("D", s.H.empty() ? Size() : s.H[0].rows(), s.G.empty() ? Size() : s.G[0].cols());
    s.Z = Matrices("Z", memory_, memory_);
    s.f = Vectors("f", memory_);
    s.h = Vectors("h", {});
    s.initial = Has("initial") ? Constant("initial", Vectors("initial", memory_))
                               : Vector(Vector::Zero(memory_));
    s.from_estimate = Constant("from_estimate", Matrices("from_estimate", memory_, {}));
    s.to_estimate = Constant("to_estimate", Matrices("to_estimate", {}, memory_));
    if (const OptionalNode plan = Find(node, "plan")) s.plan = ReadPlan(*plan);
    const OptionalNode flag = Find(node, "reads_state");
    s.reads_state = flag ? flag->Flag() : ImpliesState(s);
    if (!flag && !s.reads_state) s.D = {};
    return s;
  }

 private:
  using Size = std::optional<Index>;

  // A best response remembers the state and the other players' memories.
  static constexpr Index kMaxMemory = 8 * kMaxDimension;

  bool Has(const std::string& name) const { return terms_.contains(name); }

  Index Memory() const {
    for (const auto& [name, axis] : {std::pair{"F", 0U}, {"G", 0U}, {"H", 1U}}) {
      if (Has(name) && terms_.at(name).sample().rank() == 2)
        return static_cast<Index>(terms_.at(name).sample().shape[axis]);
    }
    if (Has("initial")) return std::ssize(terms_.at("initial").sample().values);
    return Has("F") || Has("G") || Has("H") ? 1 : 0;
  }

  Schedule<Matrix> Matrices(const std::string& name, Size rows, Size columns) const {
    if (!Has(name)) return {};
    const Term& term = terms_.at(name);
    const Array& sample = term.sample();
    const Index size = std::ssize(sample.values);
    if (sample.rank() == 2) {
      return term.AsMatrices({rows.value_or(sample.shape[0]), columns.value_or(sample.shape[1])});
    }
    if (sample.rank() == 0) {
      const Index side = rows.value_or(columns.value_or(1));
      return term.AsMatrices({side, columns.value_or(side)});
    }
    if (!rows) rows = columns == 1 ? size : 1;
    return term.AsMatrices({*rows, columns.value_or(rows == 1 ? size : 1)});
  }

  Schedule<Vector> Vectors(const std::string& name, Size size) const {
    if (!Has(name)) return {};
    const Term& term = terms_.at(name);
    return term.AsVectors(size.value_or(std::ssize(term.sample().values)));
  }

  template <typename Dense>
  Dense Constant(const std::string& name, const Schedule<Dense>& term) const {
    if (term.varies()) terms_.at(name).node().Fail("this cannot vary with time");
    return term.empty() ? Dense() : term[0];
  }

  std::map<std::string, Term> terms_;
  Index memory_ = 0;
};

Status ReadStatus(const Node& node) {
  for (const Status status : {Status::kConverged, Status::kNotConverged, Status::kDiverged,
                              Status::kUnbounded, Status::kFailed}) {
    if (node.Text() == ToString(status)) return status;
  }
  node.Expected("converged, not_converged, diverged, unbounded or failed");
}

std::vector<Iteration> ReadHistory(const Node& node) {
  const std::vector<double> numbers = Numbers(Find(node, "iteration"));
  const std::vector<double> residuals = Numbers(Find(node, "residual"));
  const std::vector<double> seconds = Numbers(Find(node, "seconds"));
  if (residuals.size() != numbers.size() || seconds.size() != numbers.size()) {
    node.Fail("expected iteration, residual and seconds to be lists of one length");
  }
  std::vector<Iteration> history;
  history.reserve(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (!(std::abs(numbers[i]) <= kMaxCount)) node.At("iteration").Expected("whole numbers");
    history.push_back({static_cast<int>(numbers[i]), residuals[i], seconds[i]});
  }
  return history;
}

Summary ReadSummary(const Node& root) {
  Summary summary;
  if (const OptionalNode status = Find(root, "status")) summary.status = ReadStatus(*status);
  if (const OptionalNode message = Find(root, "message")) summary.message = message->Text();
  if (const OptionalNode count = Find(root, "iterations")) {
    summary.iterations = static_cast<int>(count->Integer(0, kMaxCount));
  }
  if (const OptionalNode history = Find(root, "history")) summary.history = ReadHistory(*history);
  return summary;
}

Certificate ReadCertificate(const Node& node, const std::vector<std::string>& players) {
  Certificate certificate;
  if (const OptionalNode lower = node.Find("lower")) certificate.lower = ExtendedNumber(*lower);
  if (const OptionalNode upper = node.Find("upper")) certificate.upper = ExtendedNumber(*upper);
  if (const OptionalNode gap = node.Find("gap")) certificate.gap = ExtendedNumber(*gap);
  certificate.regret = ByPlayer(Find(node, "regret"), players);
  certificate.scope = Text(Find(node, "scope"));
  for (const Node& warning : Items(Find(node, "warnings")))
    certificate.warnings.push_back(warning.Text());
  if (const OptionalNode outer = Find(node, "outer")) {
    OuterBounds bounds{.regret = ByPlayer(Find(outer, "regret"), players)};
    if (const OptionalNode lower = outer->Find("lower")) bounds.lower = ExtendedNumber(*lower);
    if (const OptionalNode upper = outer->Find("upper")) bounds.upper = ExtendedNumber(*upper);
    certificate.outer = std::move(bounds);
  }
  certificate.noise_free_regret = ByPlayer(Find(node, "noise_free_regret"), players);
  return certificate;
}

Details ReadDetails(const OptionalNode& node) {
  Details details;
  for (const auto& [name, value] : Entries(Find(node, "values")))
    details.values[name] = ExtendedNumber(value);
  for (const auto& [name, series] : Entries(Find(node, "series")))
    details.series[name] = Numbers(series);
  for (const auto& [name, term] : Entries(Find(node, "matrices"))) {
    details.matrices[name] = term.is_null() ? Schedule<Matrix>() : Term(term, nullptr).AsWritten();
  }
  return details;
}

// Keys that are not known are ignored, so that scripts can add their own. A strategy has none such.
Result Read(const Node& root) {
  if (!root.is_map()) root.Expected("a result, with the key strategies");
  CheckFormat(root);
  if (!root.Find("strategies") && (root.Find("A") || root.Find("dynamics")))
    root.Fail("expected a result, but this is a game");
  Result result;
  root.At("strategies");
  for (const Node& node : Items(Find(root, "strategies")))
    result.strategies.push_back(StrategyReader(node).Read(node));
  result.game = Text(Find(root, "game"));
  result.version = Text(Find(root, "version"));
  for (const Node& player : Items(Find(root, "players"))) result.players.push_back(player.Text());
  if (!Find(root, "players")) {
    for (const Strategy& strategy : result.strategies) result.players.push_back(strategy.player);
  }
  result.method.name = Text(Find(root, "method"));
  for (const auto& [name, value] : Entries(Find(root, "options")))
    result.method.options[name] = value.Text();
  result.summary = ReadSummary(root);
  if (const OptionalNode seconds = Find(root, "seconds")) result.seconds = seconds->Number();
  result.zero_sum = !root.Find("costs");
  result.costs = ByPlayer(Find(root, "costs"), result.players);
  if (const OptionalNode cost = Find(root, "cost"); cost && result.zero_sum)
    result.costs = {ExtendedNumber(*cost)};
  if (const OptionalNode node = Find(root, "certificate"))
    result.certificate = ReadCertificate(*node, result.players);
  // Scripts may have used this key for something of their own before it had a meaning.
  if (const OptionalNode node = Find(root, "nominal");
      node && node->is_map() && node->Find("derivatives")) {
    result.nominal = ReadNominal(*node, result.players);
  }
  result.details = ReadDetails(Find(root, "details"));
  return result;
}

}  // namespace
}  // namespace io

Result ParseResult(std::string_view json, const std::filesystem::path& origin) {
  return io::Read(io::ParseDocument(json, origin));
}

Result ReadResult(const std::filesystem::path& file) {
  return io::Read(io::HasMatExtension(file) ? io::ReadMatDocument(file)
                                            : io::ReadDocument(file, kMaxBytes));
}

}  // namespace lqgame
