#include "pipeline/sweep.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lqgame/registry.h"

namespace lqgame::pipeline {
namespace {

Setting MakeSetting(const std::string& path, io::Node value) {
  using enum Setting::Target;
  for (const auto& [prefix, target] :
       {std::pair<std::string_view, Setting::Target>{"random.", kRandom},
        {"method.", kMethod},
        {"stage.", kStage}}) {
    if (path.starts_with(prefix)) return {target, path.substr(prefix.size()), std::move(value)};
  }
  return {kGame, path, std::move(value)};
}

Value LabelOf(const std::string& text) {
  const std::optional<double> number = io::ParseNumber(text);
  return number && std::isfinite(*number) ? Value(*number) : Value(text);
}

}  // namespace

std::string Describe(const Labels& labels) {
  std::string text;
  for (const auto& [name, value] : labels) {
    if (value == Value()) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, ToString(value));
  }
  return text;
}

std::string OptionText(const io::Node& node) {
  if (node.is_null()) return {};
  return node.is_scalar() ? node.Text() : node.ToYaml();
}

std::vector<io::Node> OneOrMany(const io::Node& node) {
  return node.is_list() ? node.Items() : std::vector{node};
}

bool Equals(const Value& value, const std::string& text) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? io::ParseNumber(text) == *number : ToString(value) == text;
}

void At(const io::Node& node, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    node.Fail(error.what());
  }
}

void CheckCellCount(double cells, const io::Node& node) {
  if (cells <= kMaxCells) return;
  node.Fail(fmt::format("this makes {:.0f} cells, but the limit is {}", cells, kMaxCells));
}

void Sweep::Axis::ReadList(const io::Node& values) {
  if (values.is_map()) {
    for (const auto& [label, value] : values.Entries()) listed.emplace_back(LabelOf(label), value);
  } else if (values.is_list()) {
    for (const io::Node& item : values.Items())
      listed.emplace_back(LabelOf(OptionText(item)), item);
  }
  if (listed.empty()) values.Expected("a list of values, or a range: {linear: [1, 2], points: 5}");
  size = listed.size();
}

void Sweep::Axis::ReadRange() {
  logarithmic = node.Find("log").has_value();
  const io::Node range = node.At(logarithmic ? "log" : "linear");
  const std::vector<io::Node> ends = range.Items();
  if (ends.size() != 2) range.Expected("the first and the last value, such as [1, 100]");
  first = ends[0].Number();
  last = ends[1].Number();
  if (logarithmic && (first == 0 || !(last / first > 0))) {
    range.Fail("the ends of a logarithmic range must have the same sign, and not be zero");
  }
  size = node.At("points").Integer(2, kMaxCells);
}

double Sweep::Axis::InRange(std::size_t i) const {
  const double share = static_cast<double>(i) / static_cast<double>(size - 1);
  const double value =
      logarithmic ? first * std::pow(last / first, share) : std::lerp(first, last, share);
  if (!logarithmic && i > 0 && i + 1 < size && std::abs(value) < 1e-14 * std::abs(last - first)) {
    return 0;
  }
  // Rounding gives 0.3 for 0.30000000000000004, and whole numbers for an integer option.
  return io::ParseNumber(fmt::format("{:.13g}", value)).value_or(value);
}

std::pair<Value, io::Node> Sweep::Axis::At(std::size_t i) const {
  if (!listed.empty()) return listed[i];
  const double number = InRange(i);
  const io::Value value = {.kind = io::Value::Kind::kScalar,
                           .source = node.value()->source,
                           .text = fmt::format("{}", number)};
  return {number, io::Node(std::make_shared<io::Value>(value), node.key(), node.line())};
}

bool Sweep::Axis::SetsOnlyMethods() const {
  return std::ranges::all_of(paths, [&](const std::string& path) {
    return MakeSetting(path, node).target == Setting::Target::kMethod;
  });
}

void Sweep::Axis::Thin(const Trial& trial) {
  const std::vector<std::string> wanted = trial.Wanted(name);
  std::vector<std::pair<Value, io::Node>> kept;
  for (std::size_t i = 0; i < size; ++i) {
    const auto spells = [&](const std::string& text) { return Equals(At(i).first, text); };
    if (i == 0 || i + 1 == size || std::ranges::any_of(wanted, spells)) kept.push_back(At(i));
  }
  listed = std::move(kept);
  size = listed.size();
}

Sweep::Axis Sweep::ReadAxis(const std::string& name, const io::Node& node) {
  if (name.empty()) node.Fail("a swept value needs a name");
  Axis axis = {.name = name, .paths = {name}, .node = node};
  if (!node.is_map()) {
    axis.ReadList(node);
    return axis;
  }
  node.CheckKeys({"values", "linear", "log", "points", "set", "methods"});
  if (const auto set = node.Find("set")) {
    axis.paths.clear();
    for (const io::Node& path : OneOrMany(*set)) axis.paths.push_back(path.Text());
    if (axis.paths.empty()) set->Expected("the values to set");
  }
  if (const auto methods = node.Find("methods")) {
    axis.methods = OneOrMany(*methods);
    if (axis.methods.empty()) methods->Expected("the labels of methods");
    if (!axis.SetsOnlyMethods()) methods->Fail("only a sweep of method.<option> can name methods");
  }
  const auto has = [&](const char* key) { return node.Find(key) ? 1 : 0; };
  if (has("values") + has("linear") + has("log") != 1 || has("values") == has("points")) {
    node.Fail("expected either 'values', or 'points' with one of 'linear' and 'log'");
  }
  has("values") == 1 ? axis.ReadList(node.At("values")) : axis.ReadRange();
  return axis;
}

Sweep::Sweep(const io::Node& owner, const std::optional<Trial>& trial) {
  if (const auto set = owner.Find("set")) {
    for (const auto& [path, value] : set->Entries()) {
      axes_.push_back({.paths = {path}, .node = value, .listed = {{Value(), value}}, .size = 1});
    }
  }
  if (const auto sweep = owner.Find("sweep")) {
    for (const auto& [name, node] : sweep->Entries()) axes_.push_back(ReadAxis(name, node));
  }
  double points = 1;
  std::set<std::string> paths;
  for (Axis& axis : axes_) {
    if (trial) axis.Thin(*trial);
    points *= static_cast<double>(axis.size);
    CheckCellCount(points, axis.node);
    for (const std::string& path : axis.paths) {
      if (!paths.insert(path).second) axis.node.Fail("'" + path + "' is set twice in this stage");
    }
  }
  size_ = static_cast<std::size_t>(points);
}

std::size_t Sweep::IndexOn(std::size_t axis, std::size_t point) const {
  for (std::size_t later = axis + 1; later < axes_.size(); ++later) point /= axes_[later].size;
  return point % axes_[axis].size;
}

std::vector<Setting> Sweep::SettingsAt(std::size_t point) const {
  std::vector<Setting> settings;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    const io::Node value = axes_[a].At(IndexOn(a, point)).second;
    for (const std::string& path : axes_[a].paths) {
      settings.emplace_back(MakeSetting(path, value)).axis = a;
    }
  }
  // A plugin, or a matrix, is replaced before its parts are set.
  std::ranges::stable_sort(
      settings, {}, [](const Setting& setting) { return std::ranges::count(setting.path, '.'); });
  return settings;
}

Labels Sweep::LabelsAt(std::size_t point, const std::vector<std::size_t>& unswept) const {
  Labels labels;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    const Axis& axis = axes_[a];
    if (axis.name.empty()) continue;
    const bool swept = std::ranges::count(unswept, a) == 0;
    labels.emplace_back(axis.name, swept ? axis.At(IndexOn(a, point)).first : Value());
  }
  return labels;
}

bool Sweep::Sets(Setting::Target target) const {
  return std::ranges::any_of(axes_, [&](const Axis& axis) {
    return std::ranges::any_of(axis.paths, [&](const std::string& path) {
      return MakeSetting(path, axis.node).target == target;
    });
  });
}

std::vector<std::size_t> Sweep::MethodAxes() const {
  std::vector<std::size_t> axes;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    if (!axes_[a].name.empty() && axes_[a].SetsOnlyMethods()) axes.push_back(a);
  }
  return axes;
}

void SetOption(PluginChoice& choice, PluginKind kind, const std::string& path,
               const std::string& value, const Registry& registry) {
  const std::size_t dot = path.find('.');
  if (dot == std::string::npos) {
    choice.options[path] = value;
    return;
  }
  const std::string name = path.substr(0, dot);
  const std::vector<OptionSpec>& specs = registry.Find(kind, choice.name).options;
  const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
  if (spec == specs.end() || spec->type != OptionSpec::Type::kPlugin) {
    throw InputError(fmt::format("{} '{}' has no option '{}' that is a plugin", ToString(kind),
                                 choice.name, name));
  }
  PluginChoice part = registry.Resolve(kind, choice).options.at(name);
  SetOption(part, spec->plugin_kind, path.substr(dot + 1), value, registry);
  choice.options[name] = part.ToString();
}

}  // namespace lqgame::pipeline
