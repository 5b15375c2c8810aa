// Typed plugin options: how a plugin declares them, how a user sets them, how it reads them.
#pragma once

#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace lqgame {

class Plugin;
class Registry;

enum class PluginKind { kEstimator, kController, kSolver, kMethod, kStage, kModel };

inline constexpr PluginKind kPluginKinds[] = {PluginKind::kEstimator, PluginKind::kController,
                                              PluginKind::kSolver,    PluginKind::kMethod,
                                              PluginKind::kStage,     PluginKind::kModel};

/// "estimator", "controller", "solver", "method", "stage" or "model".
std::string_view ToString(PluginKind kind);

/// A plugin's name, and the options that the user set, as text.
struct PluginChoice {
  PluginChoice() = default;

  /// Reads `name` or `name:option=value,…`. A value that holds commas goes in brackets or
  /// parentheses: `forward-backward:solver=(damped:step=0.5,adaptive=false)`. Throws InputError.
  PluginChoice(std::string_view text);
  PluginChoice(const char* text) : PluginChoice(std::string_view(text)) {}
  PluginChoice(const std::string& text) : PluginChoice(std::string_view(text)) {}

  /// The text that reads back as this choice.
  std::string ToString() const;

  std::string name;
  std::map<std::string, std::string> options;
};

/// The declaration of one option. Make it with one of the functions below.
struct OptionSpec {
  enum class Type { kReal, kInteger, kFlag, kChoice, kText, kPlugin };

  std::string name;
  Type type = Type::kText;
  std::string default_value;
  std::string help;
  double min = -std::numeric_limits<double>::infinity();  ///< Inclusive, as is max.
  double max = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices;
  PluginKind plugin_kind = PluginKind::kSolver;
};

OptionSpec RealOption(std::string name, double default_value, double min, double max,
                      std::string help);
OptionSpec IntegerOption(std::string name, int default_value, int min, int max, std::string help);
OptionSpec FlagOption(std::string name, bool default_value, std::string help);
/// The first choice is the default.
OptionSpec ChoiceOption(std::string name, std::vector<std::string> choices, std::string help);
OptionSpec TextOption(std::string name, std::string default_value, std::string help);
/// Another plugin, with options of its own.
OptionSpec PluginOption(std::string name, PluginKind kind, std::string default_value,
                        std::string help);

/// The values that an option takes, such as "an integer from 1 to 50".
std::string AllowedValues(const OptionSpec& spec);

/// The options in force, as a factory receives them: checked, and with defaults filled in.
/// Reading an option that was not declared, or as another type, throws std::logic_error.
class Options {
 public:
  double Real(std::string_view name) const;
  int Integer(std::string_view name) const;
  bool Flag(std::string_view name) const;
  /// The value of a choice or text option.
  const std::string& Text(std::string_view name) const;

  /// A new instance of the plugin that a plugin option names.
  template <typename Interface>
  std::shared_ptr<Interface> Create(std::string_view name) const {
    return std::static_pointer_cast<Interface>(CreatePlugin(name, Interface::kKind));
  }

 private:
  friend class Registry;

  std::shared_ptr<Plugin> CreatePlugin(std::string_view name, PluginKind kind) const;

  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace lqgame
