// The set of plugins that a program can use.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lqgame/plugin.h"

namespace lqgame {

/// Copies are cheap and independent. Const functions are thread-safe.
class Registry {
 public:
  /// A registry of the built-in plugins.
  Registry();

  /// Throws InputError if the description is malformed or its name is taken within its kind.
  void Add(PluginInfo info);

  /// Takes a plugin out, so that another may have its name. Throws as Find does.
  void Remove(PluginKind kind, std::string_view name);

  /// Adds the plugins of a shared library and returns them. Throws InputError, and adds none, if
  /// the library is broken or was built for another interface, Eigen or standard library.
  std::vector<PluginInfo> Load(const std::filesystem::path& library);

  /// Has Load pass files with this extension, such as ".py", to `loader`. It returns the file's
  /// plugins, or throws InputError.
  using Loader = std::function<std::vector<PluginInfo>(const std::filesystem::path& file)>;
  void SetLoader(const std::string& extension, Loader loader);

  /// Loads the libraries, and folders of libraries, listed in LQGAME_PLUGIN_PATH.
  void LoadFromEnvironment();

  /// Sorted by kind, then by name.
  std::vector<PluginInfo> List() const;

  /// The methods to try, in order, when the user names none. See PluginInfo::default_priority.
  std::vector<std::string> DefaultMethods() const;

  /// Throws InputError, listing the valid names, if there is no such plugin.
  const PluginInfo& Find(PluginKind kind, std::string_view name) const;

  /// The choice with every option in force, those of nested plugins included. Throws InputError on
  /// an unknown name or option, or a value of the wrong type or out of range.
  PluginChoice Resolve(PluginKind kind, const PluginChoice& choice) const;

  /// A new instance, which keeps its library loaded. Throws as Resolve does.
  template <typename Interface>
  std::shared_ptr<Interface> Create(const PluginChoice& choice) const {
    return std::static_pointer_cast<Interface>(Create(Interface::kKind, choice));
  }
  std::shared_ptr<Plugin> Create(PluginKind kind, const PluginChoice& choice) const;

  /// The shared libraries whose code this choice runs: the framework's own, then any loaded ones.
  std::vector<std::filesystem::path> Binaries(PluginKind kind, const PluginChoice& choice) const;

  /// The fingerprints of this plugin and of those nested in it. Together with the contents of its
  /// Binaries, they identify the code that the choice runs. Nothing if some of that code is
  /// unknown: a plugin that is neither built in nor from a shared library, and has no fingerprint.
  std::optional<std::string> Fingerprint(PluginKind kind, const PluginChoice& choice) const;

 private:
  struct Entry;
  std::vector<std::shared_ptr<const Entry>> entries_;
  std::map<std::string, Loader> loaders_;
};

}  // namespace lqgame
