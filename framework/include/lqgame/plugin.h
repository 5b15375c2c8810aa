// How a plugin describes and registers itself. One file holds all of it:
//
//   class Halfway final : public lqgame::FixedPointSolver {
//    public:
//     explicit Halfway(const lqgame::Options& options);
//     …
//   };
//
//   lqgame::PluginInfo Describe() {
//     return {.name = "halfway",
//             .summary = "Moves part of the way to the image.",
//             .options = {lqgame::RealOption("step", 0.5, 0.01, 1, "The share to move.")},
//             .factory = lqgame::MakeFactory<Halfway>()};
//   }
//   LQGAME_REGISTER_PLUGIN(Describe);
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "lqgame/error.h"
#include "lqgame/options.h"
#include "lqgame/plugin_abi.h"

namespace lqgame {

/// The base of every plugin interface. An instance serves one thread at a time, so it may keep
/// workspaces in its members.
class Plugin {
 public:
  Plugin() = default;
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;
  virtual ~Plugin();

  /// Such as "solver 'damped'", for messages.
  const std::string& label() const { return label_; }

 private:
  friend class Registry;
  std::string label_ = "an unregistered plugin";
};

struct Factory {
  PluginKind kind = PluginKind::kSolver;
  std::unique_ptr<Plugin> (*create)(const Options& options) = nullptr;
};

/// The factory of a class that is constructible from `const Options&`, or from nothing. A
/// constructor throws InputError to refuse a combination of options.
template <typename Implementation>
Factory MakeFactory() {
  return {Implementation::kKind, []([[maybe_unused]] const Options& options) {
            if constexpr (std::is_constructible_v<Implementation, const Options&>) {
              return std::unique_ptr<Plugin>(std::make_unique<Implementation>(options));
            } else {
              return std::unique_ptr<Plugin>(std::make_unique<Implementation>());
            }
          }};
}

struct PluginInfo {
  std::string name;     ///< Lower-case letters, digits, '-' and '_'. Unique within its kind.
  std::string summary;  ///< One sentence.
  std::vector<OptionSpec> options = {};
  Factory factory;
  /// For a method that finds the paper's equilibrium: when the user names no method, the one of
  /// highest positive priority that takes the game is used.
  int default_priority = 0;
  /// The same for nonlinear games.
  int nonlinear_priority = 0;
  /// A factory that may hold state. If it is set, it takes the place of `factory.create`, and must
  /// be safe to call from several threads. The kind is still `factory.kind`.
  std::function<std::unique_ptr<Plugin>(const Options& options)> create = {};
  /// Any text that changes whenever the plugin's results could, such as a digest of its source. An
  /// experiment reuses a stored cell only if it knows the code behind it. It knows a shared library
  /// by its file, but any other plugin only by this.
  std::string fingerprint = {};
};

}  // namespace lqgame
