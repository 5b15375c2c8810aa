#include "pipeline/methods.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/names.h"

namespace lqgame::pipeline {
namespace {

bool HasOption(const PluginChoice& choice, PluginKind kind, const std::string& path,
               const Registry& registry) {
  if (choice.name.empty()) return false;
  const std::size_t dot = path.find('.');
  const std::string name = path.substr(0, dot);
  const std::vector<OptionSpec>& specs = registry.Find(kind, choice.name).options;
  const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
  if (spec == specs.end() || dot == std::string::npos) return spec != specs.end();
  return spec->type == OptionSpec::Type::kPlugin &&
         HasOption(registry.Resolve(kind, choice).options.at(name), spec->plugin_kind,
                   path.substr(dot + 1), registry);
}

// The default method depends on the game, so its options need only suit one of the candidates.
void CheckMethod(PluginChoice choice, const Registry& registry) {
  std::string first_fault;
  for (const std::string& name :
       choice.name.empty() ? registry.DefaultMethods() : std::vector{choice.name}) {
    choice.name = name;
    try {
      registry.Resolve(PluginKind::kMethod, choice);
      return;
    } catch (const InputError& error) {
      if (first_fault.empty()) first_fault = error.what();
    }
  }
  if (!first_fault.empty()) throw InputError(first_fault);
}

}  // namespace

MethodList::MethodList(const io::Node& stage, const Sweep& sweep, const Registry& registry) {
  const std::optional<io::Node> node = stage.Find("methods");
  if (node) Read(*node, registry);
  if (!node) listed_.emplace_back();
  CheckCellCount(static_cast<double>(listed_.size()) * static_cast<double>(sweep.size()), stage);

  const std::vector<std::size_t> axes = sweep.MethodAxes();
  const bool sets_options = sweep.Sets(Setting::Target::kMethod);
  std::vector<std::string> taken;
  for (std::size_t method = 0; method < listed_.size(); ++method) {
    for (std::size_t point = 0; point < sweep.size(); ++point) {
      Variant variant = {method, point, axes};
      PluginChoice choice;
      for (const Setting& setting :
           sets_options ? Apply(variant, sweep, registry, choice) : std::vector<Setting>()) {
        std::erase(variant.unswept, setting.axis);
        if (std::ranges::count(taken, setting.path) == 0) taken.push_back(setting.path);
      }
      const auto at_start = [&](std::size_t axis) { return sweep.IndexOn(axis, point) == 0; };
      if (std::ranges::all_of(variant.unswept, at_start)) variants_.push_back(std::move(variant));
    }
  }
  CheckSettings(sweep, taken, registry);
}

void MethodList::Read(const io::Node& node, const Registry& registry) {
  const auto add = [&](const std::string& label, const io::Node& item) {
    if (std::ranges::any_of(listed_, [&](const auto& other) { return other.first == label; })) {
      item.Fail("this method is listed twice");
    }
    if (!item.is_scalar()) item.Expected("a method, such as \"minimax:order=4\"");
    PluginChoice& method = listed_.emplace_back(label, PluginChoice()).second;
    At(item, [&] {
      method = item.Text();
      if (method.name == "default") method.name.clear();
      CheckMethod(method, registry);
    });
  };
  if (node.is_map()) {
    for (const auto& [label, item] : node.Entries()) add(label, item);
  } else {
    for (const io::Node& item : OneOrMany(node)) add(OptionText(item), item);
  }
  if (listed_.empty()) node.Fail("expected at least one method");
}

void MethodList::CheckSettings(const Sweep& sweep, const std::vector<std::string>& taken,
                               const Registry& registry) const {
  std::vector<std::string> labels;
  const PluginChoice* named = nullptr;
  bool has_default = false;
  for (const auto& [label, choice] : listed_) {
    labels.push_back(label);
    has_default = has_default || choice.name.empty();
    if (named == nullptr && !choice.name.empty()) named = &choice;
  }
  const std::vector<std::size_t> axes = sweep.MethodAxes();
  for (const Setting& setting : sweep.SettingsAt(0)) {
    if (setting.target != Setting::Target::kMethod) continue;
    for (const io::Node& only : sweep.MethodsOn(setting.axis)) {
      if (std::ranges::count(labels, only.Text()) > 0) continue;
      only.Fail(fmt::format("this stage has no method '{}'{}; its methods are {}", only.Text(),
                            DidYouMean(only.Text(), labels), JoinNames(labels)));
    }
    // Only on an axis of its own does an empty label show that the default method was left alone.
    if (named == nullptr || (has_default && std::ranges::count(axes, setting.axis) == 0)) {
      setting.value.Fail("to set an option of the method, name the method in 'methods'");
    }
    if (std::ranges::count(taken, setting.path) > 0) continue;
    At(setting.value, [&] {  // This lists the options that there are.
      PluginChoice choice = *named;
      SetOption(choice, PluginKind::kMethod, setting.path, OptionText(setting.value), registry);
      registry.Resolve(PluginKind::kMethod, choice);
    });
    setting.value.Fail("none of the methods that this reaches has the option '" + setting.path +
                       "'");
  }
}

std::vector<Setting> MethodList::Apply(const Variant& variant, const Sweep& sweep,
                                       const Registry& registry, PluginChoice& choice) const {
  choice = listed_[variant.method].second;
  std::vector<Setting> applied;
  for (const Setting& setting : sweep.SettingsAt(variant.point)) {
    if (setting.target != Setting::Target::kMethod) continue;
    const std::vector<io::Node>& only = sweep.MethodsOn(setting.axis);
    if (!only.empty() && std::ranges::count(only, Label(variant), &io::Node::Text) == 0) continue;
    At(setting.value, [&] {
      if (!HasOption(choice, PluginKind::kMethod, setting.path, registry)) return;
      SetOption(choice, PluginKind::kMethod, setting.path, OptionText(setting.value), registry);
      applied.push_back(setting);
    });
  }
  return applied;
}

PluginChoice MethodList::Choice(const Variant& variant, const Sweep& sweep,
                                const Registry& registry) const {
  PluginChoice choice;
  Apply(variant, sweep, registry, choice);
  return choice;
}

}  // namespace lqgame::pipeline
