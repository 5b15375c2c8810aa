// Registries never change once Python has them, so that a solve can read one without the GIL.
#include <fmt/format.h>

#include "cli/files.h"
#include "cli/program.h"
#include "lqgame/conformance.h"
#include "lqgame/method.h"
#include "plugins.h"
#include "records.h"

namespace lqgame::python {
namespace {

using OptionType = OptionSpec::Type;

PluginKind KindNamed(const std::string& name) {
  for (const PluginKind kind : kPluginKinds) {
    if (ToString(kind) == name) return kind;
  }
  throw InputError(fmt::format("unknown kind of plugin '{}'", name));
}

OptionSpec ReadOption(nb::handle option) {
  const auto text = [&](const char* name) { return Read<std::string>(option.attr(name), name); };
  OptionSpec spec{.name = text("name"),
                  .default_value = text("text"),
                  .help = text("help"),
                  .min = Read<double>(option.attr("min"), "min"),
                  .max = Read<double>(option.attr("max"), "max"),
                  .choices = Read<std::vector<std::string>>(option.attr("choices"), "choices")};
  const std::map<std::string, OptionType> types = {{"float", OptionType::kReal},
                                                   {"int", OptionType::kInteger},
                                                   {"bool", OptionType::kFlag},
                                                   {"str", OptionType::kText}};
  const auto type = types.find(text("type"));
  spec.type = type == types.end() ? OptionType::kPlugin : type->second;
  if (spec.type == OptionType::kPlugin) spec.plugin_kind = KindNamed(text("type"));
  if (!spec.choices.empty()) spec.type = OptionType::kChoice;
  return spec;
}

std::shared_ptr<Plugin> CreatePart(const Options& options, const OptionSpec& spec) {
  if (spec.plugin_kind == PluginKind::kEstimator) return options.Create<Estimator>(spec.name);
  if (spec.plugin_kind == PluginKind::kController) return options.Create<Controller>(spec.name);
  if (spec.plugin_kind == PluginKind::kSolver) return options.Create<FixedPointSolver>(spec.name);
  return options.Create<Method>(spec.name);
}

nb::object OptionValue(const Options& options, const OptionSpec& spec) {
  if (spec.type == OptionType::kReal) return ToPython(options.Real(spec.name));
  if (spec.type == OptionType::kInteger) return ToPython(options.Integer(spec.name));
  if (spec.type == OptionType::kFlag) return ToPython(options.Flag(spec.name));
  if (spec.type == OptionType::kPlugin) return nb::cast(Part(CreatePart(options, spec)));
  return ToPython(options.Text(spec.name));
}

std::unique_ptr<Plugin> NewPlugin(PluginKind kind, const Held& instance) {
  switch (kind) {
    case PluginKind::kEstimator:
      return NewEstimator(instance);
    case PluginKind::kController:
      return NewController(instance);
    case PluginKind::kSolver:
      return NewSolver(instance);
    case PluginKind::kMethod:
      return NewMethod(instance);
    case PluginKind::kModel:
      return NewModel(instance);
    case PluginKind::kStage:
      break;
  }
  return NewStage(instance);
}

/// From a lqgame._plugin.Description.
PluginInfo ReadPlugin(nb::handle plugin) {
  const auto text = [&](const char* name) { return Read<std::string>(plugin.attr(name), name); };
  PluginInfo info{.name = text("name"),
                  .summary = text("summary"),
                  .factory = {KindNamed(text("kind"))},
                  .fingerprint = text("fingerprint")};
  for (const nb::handle option : plugin.attr("options")) info.options.push_back(ReadOption(option));
  info.create = [description = Held(plugin), kind = info.factory.kind,
                 specs = info.options](const Options& options) {
    std::unique_ptr<Plugin> created;
    Invoke([&] {
      nb::dict values;
      for (const OptionSpec& spec : specs) values[spec.name.c_str()] = OptionValue(options, spec);
      created = NewPlugin(kind, Held(description.get().attr("create")(values)));
    });
    return created;
  };
  return info;
}

nb::list DescribePlugins(const std::vector<PluginInfo>& plugins) {
  nb::list described;
  for (const PluginInfo& plugin : plugins) {
    nb::list options;
    for (const OptionSpec& option : plugin.options) {
      options.append(Bridge("OptionInfo")(option.name, option.default_value, option.help,
                                          AllowedValues(option)));
    }
    described.append(Bridge("PluginInfo")(std::string(ToString(plugin.factory.kind)), plugin.name,
                                          plugin.summary, options));
  }
  return described;
}

nb::list CheckPlugin(const Registry& registry, const std::string& kind, const std::string& choice) {
  using conformance::Verdict;
  const auto run = [&] { return conformance::CheckPlugin(registry, KindNamed(kind), choice); };
  nb::list checks;
  for (const auto& [check, verdict, reason] : Call(run, Mode::kReport)) {
    const char* const word = verdict == Verdict::kPassed    ? "passed"
                             : verdict == Verdict::kRefused ? "refused"
                                                            : "failed";
    checks.append(Bridge("Check")(check, word, ToPython(reason)));
  }
  return checks;
}

int RunCommand(const std::vector<std::filesystem::path>& words, const nb::callable& load) {
  const Registry::Loader loader = [&load](const std::filesystem::path& file) {
    std::vector<PluginInfo> plugins;
    Invoke([&] {
      for (const nb::handle plugin : load(file)) plugins.push_back(ReadPlugin(plugin));
    });
    return plugins;
  };
  const nb::gil_scoped_release release;
  return cli::Main({words.begin(), words.end()}, {{".py", loader}});
}

}  // namespace

bool FlagOf(const Held& instance, const char* name) {
  bool flag = false;
  Invoke([&] { Assign(instance.get().attr(name), name, &flag); });
  return flag;
}

void BindRegistry(nb::module_& module) {
  nb::class_<Registry>(module, "Registry")
      .def(nb::init<>())
      .def("plugins", [](const Registry& self) { return DescribePlugins(self.List()); })
      .def("with_plugin",
           [](Registry copy, nb::handle plugin) {
             copy.Add(ReadPlugin(plugin));
             return copy;
           })
      .def("without_plugin",
           [](Registry copy, const std::string& kind, const std::string& name) {
             copy.Remove(KindNamed(kind), name);
             return copy;
           })
      .def("with_library",
           [](Registry copy, const std::filesystem::path& library) {
             const nb::list plugins = DescribePlugins(copy.Load(library));
             return nb::make_tuple(std::move(copy), plugins);
           })
      .def("check", CheckPlugin);
  module.def("shipped_folder", cli::ShippedFolder);
  module.def("run_command", RunCommand);
}

}  // namespace lqgame::python
