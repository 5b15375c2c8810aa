#include "lqgame/registry.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <tuple>
#include <utility>

#include "lqgame/interrupt.h"
#include "lqgame/names.h"
#include "registry/loader.h"
#include "registry/option_values.h"

namespace lqgame {
namespace {

namespace fs = std::filesystem;

/// Deeper than any real composition, and the end of a plugin whose default part is itself.
constexpr int kDeepestNesting = 16;

std::vector<std::string> OptionNames(const PluginInfo& info) {
  std::vector<std::string> names;
  names.reserve(info.options.size());
  for (const OptionSpec& option : info.options) names.push_back(option.name);
  return names;
}

bool IsName(std::string_view name, bool capitals) {
  return !name.empty() && name[0] != '-' &&
         std::all_of(name.begin(), name.end(), [capitals](unsigned char c) {
           return (std::isalnum(c) != 0 && (capitals || std::isupper(c) == 0)) || c == '-' ||
                  c == '_';
         });
}

void CheckDescription(const PluginInfo& info) {
  if (!IsName(info.name, false)) {
    throw InputError("a name consists of lower-case letters, digits, '-' and '_'");
  }
  if (info.summary.empty()) throw InputError("it has no summary");
  if (!info.create && info.factory.create == nullptr) throw InputError("it has no factory");
  const std::vector<std::string> names = OptionNames(info);
  for (const OptionSpec& option : info.options) {
    if (!IsName(option.name, true)) {
      throw InputError(fmt::format("'{}' cannot be the name of an option", option.name));
    }
    if (std::count(names.begin(), names.end(), option.name) > 1) {
      throw InputError(fmt::format("option '{}' is declared twice", option.name));
    }
    try {
      ParseOption(option, option.default_value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("by default, {}", error.what()));
    }
  }
}

void CheckOptionNames(const PluginInfo& info, const PluginChoice& choice) {
  for (const auto& [name, value] : choice.options) {
    const auto named = [&name = name](const OptionSpec& option) { return option.name == name; };
    if (std::any_of(info.options.begin(), info.options.end(), named)) continue;
    const std::vector<std::string> names = OptionNames(info);
    throw InputError(
        fmt::format("unknown option '{}'{}; {}", name, DidYouMean(name, names),
                    names.empty() ? "it has no options" : "its options are " + JoinNames(names)));
  }
}

PluginChoice NestedChoice(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) return text.substr(1, text.size() - 2);
  return text;
}

}  // namespace

Plugin::~Plugin() = default;

struct Registry::Entry {
  using Pointer = std::shared_ptr<const Entry>;

  /// A choice, checked and with its defaults filled in.
  struct Configured {
    Pointer entry;
    Options options;
    std::vector<Pointer> parts;  ///< The entries of nested plugins, at any depth.

    PluginChoice Choice() const;
    std::shared_ptr<Plugin> Create() const;
  };

  static void Insert(Registry& registry, PluginInfo info, const fs::path& library, bool compiled);
  static const Pointer& Find(const Registry& registry, PluginKind kind, std::string_view name);
  static Configured Configure(const Registry& registry, PluginKind kind, const PluginChoice& choice,
                              int depth = 0);
  /// The same, at no cost if it is the built-in choice that this thread configured last.
  static std::shared_ptr<const Configured> Recall(const Registry& registry, PluginKind kind,
                                                  const PluginChoice& choice);

  std::tuple<PluginKind, std::string_view> key() const { return {info.factory.kind, info.name}; }

  PluginInfo info;
  std::string label;
  fs::path library;  ///< Empty unless it was loaded.
  bool compiled;     ///< Whether its code is that of `library`, or else of the framework's own.
};

void Registry::Entry::Insert(Registry& registry, PluginInfo info, const fs::path& library,
                             bool compiled) {
  std::string label = fmt::format("{} '{}'", ToString(info.factory.kind), info.name);
  try {
    CheckDescription(info);
  } catch (const InputError& error) {
    throw InputError(label, error.what());
  }
  auto entry =
      std::make_shared<const Entry>(Entry{std::move(info), std::move(label), library, compiled});
  const auto place =
      std::find_if(registry.entries_.begin(), registry.entries_.end(),
                   [&](const Pointer& other) { return other->key() >= entry->key(); });
  if (place != registry.entries_.end() && (*place)->key() == entry->key()) {
    const fs::path& owner = (*place)->library;
    throw InputError(fmt::format("duplicate name: {} exists already{}", entry->label,
                                 owner.empty() ? "" : " in " + owner.string()));
  }
  registry.entries_.insert(place, std::move(entry));
}

const Registry::Entry::Pointer& Registry::Entry::Find(const Registry& registry, PluginKind kind,
                                                      std::string_view name) {
  for (const Pointer& entry : registry.entries_) {
    if (entry->key() == std::tuple(kind, name)) return entry;
  }
  std::vector<std::string> names;
  std::string other_kind;
  for (const Pointer& entry : registry.entries_) {
    if (entry->info.factory.kind == kind) names.push_back(entry->info.name);
    if (entry->info.name == name)
      other_kind = fmt::format(" (not to be confused with {})", entry->label);
  }
  if (names.empty()) {
    throw InputError(fmt::format(
        "unknown {} '{}'{}; none is loaded: give its file with --plugin, or in LQGAME_PLUGIN_PATH",
        ToString(kind), name, other_kind));
  }
  const std::string hint = other_kind.empty() ? DidYouMean(name, names) : other_kind;
  throw InputError(fmt::format(
      "unknown {0} '{1}'{2}; the {0}s are {3}{4}", ToString(kind), name, hint, JoinNames(names),
      hint.empty() ? "; for one of your own, give its file with --plugin" : ""));
}

Registry::Entry::Configured Registry::Entry::Configure(const Registry& registry, PluginKind kind,
                                                       const PluginChoice& choice, int depth) {
  Configured configured{.entry = Find(registry, kind, choice.name)};
  const PluginInfo& info = configured.entry->info;
  auto data = std::make_shared<Options::Data>();
  data->values.reserve(info.options.size());
  try {
    if (depth > kDeepestNesting) throw InputError("plugins are nested too deeply");
    CheckOptionNames(info, choice);
    for (const OptionSpec& spec : info.options) {
      const auto set = choice.options.find(spec.name);
      OptionValue& value = data->values.emplace_back(
          ParseOption(spec, set == choice.options.end() ? spec.default_value : set->second));
      if (spec.type != OptionSpec::Type::kPlugin) continue;
      Configured part = Configure(registry, spec.plugin_kind, NestedChoice(value.text), depth + 1);
      configured.parts.push_back(part.entry);
      configured.parts.insert(configured.parts.end(), part.parts.begin(), part.parts.end());
      value.text = part.Choice().ToString();
      value.plugin_kind = spec.plugin_kind;
      value.create = [part = std::move(part)] { return part.Create(); };
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", configured.entry->label, error.what()));
  }
  configured.options.data_ = std::move(data);
  return configured;
}

// A solve both resolves and creates its method, and a sweep does so for every cell. Only built-in
// plugins are remembered, since another would keep its library or its Python object alive.
std::shared_ptr<const Registry::Entry::Configured> Registry::Entry::Recall(
    const Registry& registry, PluginKind kind, const PluginChoice& choice) {
  thread_local PluginChoice last_choice;
  thread_local std::shared_ptr<const Configured> last;
  const auto uses_only = [](const Configured& configured, const auto& is_allowed) {
    return is_allowed(configured.entry) && std::ranges::all_of(configured.parts, is_allowed);
  };
  const auto is_registered = [&](const Pointer& entry) {
    return std::ranges::find(registry.entries_, entry) != registry.entries_.end();
  };
  if (last && last->entry->info.factory.kind == kind && last_choice.name == choice.name &&
      last_choice.options == choice.options && uses_only(*last, is_registered)) {
    return last;
  }
  auto configured = std::make_shared<const Configured>(Configure(registry, kind, choice));
  const auto is_built_in = [](const Pointer& entry) {
    return entry->compiled && entry->library.empty();
  };
  if (uses_only(*configured, is_built_in)) {
    last = nullptr;
    last_choice = choice;
    last = configured;
  }
  return configured;
}

PluginChoice Registry::Entry::Configured::Choice() const {
  PluginChoice choice;
  choice.name = entry->info.name;
  for (const OptionValue& value : options.data_->values) choice.options[value.name] = value.text;
  return choice;
}

std::shared_ptr<Plugin> Registry::Entry::Configured::Create() const {
  std::shared_ptr<Plugin> plugin;
  try {
    const PluginInfo& info = entry->info;
    plugin = info.create ? info.create(options) : info.factory.create(options);
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", entry->label, error.what()));
  } catch (const std::exception& error) {
    throw SolveError(Status::kFailed,
                     fmt::format("{} threw in its constructor: {}", entry->label, error.what()));
  } catch (...) {
    throw SolveError(Status::kFailed, entry->label + " threw in its constructor");
  }
  if (!plugin) throw SolveError(Status::kFailed, entry->label + ": its factory returned nothing");
  plugin->label_ = entry->label;
  return plugin;
}

Registry::Registry() {
  static const std::vector<Entry::Pointer> built_in = [this] {
    for (PluginInfo& info : BuiltInPlugins()) Entry::Insert(*this, std::move(info), {}, true);
    return entries_;
  }();
  entries_ = built_in;
}

void Registry::Add(PluginInfo info) { Entry::Insert(*this, std::move(info), {}, false); }

void Registry::Remove(PluginKind kind, std::string_view name) {
  const Entry::Pointer entry = Entry::Find(*this, kind, name);
  std::erase(entries_, entry);
}

void Registry::SetLoader(const std::string& extension, Loader loader) {
  loaders_[extension] = std::move(loader);
}

std::vector<PluginInfo> Registry::Load(const fs::path& library) {
  try {
    const auto loader = loaders_.find(library.extension().string());
    const bool compiled = loader == loaders_.end();
    std::vector<PluginInfo> plugins = compiled ? LoadPlugins(library) : loader->second(library);
    const fs::path file = fs::canonical(library);
    const auto from_file = [&](const Entry::Pointer& entry) { return entry->library == file; };
    if (std::any_of(entries_.begin(), entries_.end(), from_file)) return plugins;
    Registry extended = *this;
    for (const PluginInfo& info : plugins) Entry::Insert(extended, info, file, compiled);
    *this = std::move(extended);
    return plugins;
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot load {}: {}", library.string(), error.what()));
  }
}

void Registry::LoadFromEnvironment() {
  try {
    for (const fs::path& library : LibrariesFromEnvironment()) Load(library);
  } catch (const InputError& error) {
    throw InputError("LQGAME_PLUGIN_PATH", error.what());
  }
}

std::vector<PluginInfo> Registry::List() const {
  std::vector<PluginInfo> plugins;
  plugins.reserve(entries_.size());
  for (const Entry::Pointer& entry : entries_) plugins.push_back(entry->info);
  return plugins;
}

std::vector<std::string> Registry::DefaultMethods() const {
  std::multimap<int, std::string, std::greater<>> ranked;
  for (const Entry::Pointer& entry : entries_) {
    const PluginInfo& info = entry->info;
    if (info.factory.kind != PluginKind::kMethod || info.default_priority <= 0) continue;
    ranked.emplace(info.default_priority, info.name);
  }
  std::vector<std::string> names;
  names.reserve(ranked.size());
  for (auto& [priority, name] : ranked) names.push_back(std::move(name));
  return names;
}

const PluginInfo& Registry::Find(PluginKind kind, std::string_view name) const {
  return Entry::Find(*this, kind, name)->info;
}

PluginChoice Registry::Resolve(PluginKind kind, const PluginChoice& choice) const {
  return Entry::Recall(*this, kind, choice)->Choice();
}

std::shared_ptr<Plugin> Registry::Create(PluginKind kind, const PluginChoice& choice) const {
  return Entry::Recall(*this, kind, choice)->Create();
}

std::vector<fs::path> Registry::Binaries(PluginKind kind, const PluginChoice& choice) const {
  Entry::Configured configured = Entry::Configure(*this, kind, choice);
  configured.parts.insert(configured.parts.begin(), configured.entry);
  std::vector<fs::path> binaries = {FrameworkLibrary()};
  for (const Entry::Pointer& entry : configured.parts) {
    const bool listed =
        std::find(binaries.begin(), binaries.end(), entry->library) != binaries.end();
    if (!entry->library.empty() && !listed) binaries.push_back(entry->library);
  }
  return binaries;
}

std::optional<std::string> Registry::Fingerprint(PluginKind kind,
                                                 const PluginChoice& choice) const {
  Entry::Configured configured = Entry::Configure(*this, kind, choice);
  configured.parts.push_back(configured.entry);
  std::string fingerprints;
  for (const Entry::Pointer& entry : configured.parts) {
    const std::string& own = entry->info.fingerprint;
    if (entry->compiled ? ChangedSinceLoaded(entry->library) : own.empty()) return std::nullopt;
    fingerprints += fmt::format("{}:{}", own.size(), own);
  }
  return fingerprints;
}

}  // namespace lqgame
