#include "io/term_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/limits.h"

namespace lqgame::io {
namespace {

constexpr std::size_t kMaxParameterBytes = 256 * kMiB;
// So that a horizon of 0.3 / 0.1 is 3.
constexpr double kWholeNumberTolerance = 1e-12;

// The row and column, from 0, that a setting names.
std::pair<Index, Index> EntryOf(const EntrySetting& entry, Shape shape) {
  std::vector<std::size_t> place = entry.place;
  if (place.size() == 1 && shape.columns == 1) place.push_back(1);
  if (place.size() == 1 && shape.rows == 1) place.insert(place.begin(), 1);
  if (place.size() == 1 || std::cmp_greater(place[0], shape.rows) ||
      std::cmp_greater(place[1], shape.columns)) {
    entry.value.Fail(
        fmt::format("expected an entry from (1,1) to ({},{})", shape.rows, shape.columns));
  }
  return {static_cast<Index>(place[0]) - 1, static_cast<Index>(place[1]) - 1};
}

bool IsNumeral(const Node& node) { return ParseNumber(Trim(node.value()->text)).has_value(); }

// A flat list is a row, as in MATLAB, unless it comes from a column in a file.
Shape ShapeOfParameter(const Term& term, MatrixFiles& files) {
  const Array& array = term.sample();
  const Index size = std::ssize(array.values);
  if (array.rank() == 2) return {Index(array.shape[0]), Index(array.shape[1])};
  const Node& node = term.node();
  return node.is_map() && node.Find("file") && files.Read(node).column ? Shape{size, 1}
                                                                       : Shape{1, size};
}

}  // namespace

TermReader::TermReader(const EditedGame& game, MatrixFiles& files) : game_(game), scope_{files} {
  if (const OptionalNode map = game.root.Find("parameters")) ReadParameters(*map);
  scope_.horizon = ReadHorizon();
}

void TermReader::ReadParameters(const Node& map) {
  std::size_t bytes = 0;
  for (const auto& [name, node] : map.Entries()) {
    if (const std::string why = formula::NameRefusal(name); !why.empty()) node.Fail(why);
    const Term term(node, &scope_);
    if (term.varies()) {
      node.Fail("a parameter cannot vary with time; take row t of a table as in table(t + 1, :)");
    }
    if (term.unlabelled()) {
      node.Fail(
          "the first row or column of the file counts from 0, and could be labels or data; add "
          "'header' or 'index', as true or false");
    }
    bytes += term.sample().values.size() * sizeof(double);
    if (bytes > kMaxParameterBytes) {
      node.Fail(
          fmt::format("the parameters are past the limit of {} MiB", kMaxParameterBytes / kMiB));
    }
    const Shape shape = ShapeOfParameter(term, scope_.files);
    scope_.parameters[name] = std::move(Edited(term.AsMatrices(shape), node, false).values()[0]);
  }
}

std::optional<int> TermReader::ReadHorizon() {
  const OptionalNode node = game_.root.Find("horizon");
  if (!node) return std::nullopt;
  const std::string_view written = Trim(node->value()->text);
  const std::string text = Lowercase(written);
  const std::optional<double> number = ParseNumber(text);
  if (text == "infinite" || (number && std::isinf(*number) && *number > 0)) return std::nullopt;
  if (!number && std::ranges::all_of(text, IsLetter) && !parameters().contains(written)) {
    node->Expected("'infinite' or a number of steps");
  }
  if (number > kMaxHorizon) {
    node->Fail(fmt::format("{} steps are past the limit of {}", text, kMaxHorizon));
  }
  return Integer(*node, 1, kMaxHorizon);
}

Timing TermReader::ReadTiming() {
  Timing timing;
  if (const OptionalNode node = game_.root.Find("time")) {
    const std::string word = Lowercase(Trim(node->value()->text));
    if (word != "discrete" && word != "continuous") node->Expected("'discrete' or 'continuous'");
    timing.time = word == "discrete" ? TimeDomain::kDiscrete : TimeDomain::kContinuous;
  }
  if (const OptionalNode node = game_.root.Find("sample_time")) timing.sample_time = Number(*node);
  if (const OptionalNode node = game_.root.Find("discount")) timing.discount = Number(*node);
  if (const OptionalNode node = game_.root.Find("discount_rate")) {
    timing.discount_rate = Number(*node);
  }
  return timing;
}

double TermReader::Number(const Node& node) {
  if (!node.is_scalar() || IsNumeral(node)) return node.Number();
  scope_.step.reset();
  const Array array = ReadArray(node, &scope_);
  if (array.values.size() != 1) node.Fail("expected a number, found " + Describe(array));
  if (!std::isfinite(array.values[0])) node.Expected("a finite number");
  return array.values[0];
}

int TermReader::Integer(const Node& node, int least, int most) {
  if (!node.is_scalar() || IsNumeral(node)) return static_cast<int>(node.Integer(least, most));
  const double number = Number(node);
  const double whole = std::round(number);
  if (std::abs(number - whole) > kWholeNumberTolerance * std::abs(whole) || whole < least ||
      whole > most) {
    node.Fail(fmt::format("expected a whole number from {} to {}, but {} is {}", least, most,
                          Excerpt(node.Text()), number));
  }
  return static_cast<int>(whole);
}

const Term& TermReader::Get(const Node& node) {
  return terms_.try_emplace(node.key(), node, &scope_).first->second;
}

const Term* TermReader::Find(const Node& map, std::string_view name) {
  const OptionalNode node = map.Find(name);
  return node ? &Get(*node) : nullptr;
}

Schedule<Matrix> TermReader::Matrices(const OptionalNode& node, Shape shape, bool symmetric) {
  if (!node) return {};
  return Edited(Checked(*node, shape).AsMatrices(shape), *node, symmetric);
}

Schedule<Matrix> TermReader::Symmetric(const OptionalNode& node, Index size) {
  return Matrices(node, {size, size}, /*symmetric=*/true);
}

Schedule<Vector> TermReader::Vectors(const OptionalNode& node, Index size) {
  if (!node) return {};
  return Edited(Checked(*node, {size, 1}).AsVectors(size, horizon()), *node, /*symmetric=*/false);
}

const Term& TermReader::Checked(const Node& node, Shape shape) {
  const Term& term = Get(node);
  const std::optional<int> steps = horizon();
  if (term.varies() && !steps) {
    node.Fail(
        fmt::format("this varies over {0} steps, which needs a finite horizon; add 'horizon: {0}'",
                    term.num_steps()));
  }
  if (term.varies() && steps && std::cmp_not_equal(term.num_steps(), *steps)) {
    node.Fail(fmt::format(
        "expected {} steps, one for each of the horizon, found {}{}", *steps, term.num_steps(),
        node.Find("file") ? "; time is the first axis in a .npy file, and the last in a .mat file"
                          : ""));
  }
  Reserve(node, term.num_steps(), shape);
  return term;
}

void TermReader::Reserve(const Node& node, std::size_t steps, Shape shape) {
  bytes_ += steps * static_cast<std::size_t>(shape.rows * shape.columns) * sizeof(double);
  if (bytes_ > kMaxBytes) {
    node.Fail(fmt::format("the matrices would take {} GiB, which is past the limit of {} GiB",
                          (bytes_ >> 30) + 1, kMaxBytes >> 30));
  }
}

template <typename Dense>
Schedule<Dense> TermReader::Edited(Schedule<Dense> term, const Node& node, bool symmetric) {
  for (const EntrySetting& entry : game_.entries) {
    if (entry.value.key() != node.key()) continue;
    const auto [i, j] = EntryOf(entry, {term[0].rows(), term[0].cols()});
    const double value = Number(entry.value);
    for (Dense& step : term.values()) {
      step(i, j) = value;
      if (symmetric) step(j, i) = value;
    }
    edited_.insert(node.key());
  }
  return term;
}

void TermReader::CheckEntriesSet() const {
  for (const EntrySetting& entry : game_.entries) {
    if (!edited_.contains(entry.value.key())) {
      entry.value.Fail("this is not one matrix or vector, so it has no entry to set");
    }
  }
}

void FailInFile(const EditedGame& game, const InputError& error) {
  Node node = NearestNode(game.root, error.key());
  for (const EntrySetting& entry : game.entries) {
    if (entry.value.key() == error.key()) node = entry.value;
  }
  const std::string text = error.what();
  node.WithKey(error.key()).Fail(text.substr(error.key().empty() ? 0 : error.key().size() + 2));
}

}  // namespace lqgame::io
