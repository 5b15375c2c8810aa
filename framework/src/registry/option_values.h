// Option values once they are checked.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lqgame/options.h"

namespace lqgame {

struct OptionValue {
  std::string name;
  OptionSpec::Type type = OptionSpec::Type::kText;
  std::string text;   ///< In one spelling for each value, so that equal options compare equal.
  double number = 0;  ///< Of a real, an integer or a flag.
  std::function<std::shared_ptr<Plugin>()> create = {};  ///< Of a plugin option, with its kind.
  PluginKind plugin_kind = PluginKind::kSolver;
};

struct Options::Data {
  static const OptionValue& Get(const Options& options, std::string_view name,
                                OptionSpec::Type type);

  std::vector<OptionValue> values;
};

/// Throws InputError if the text is of the wrong type or out of range. It leaves the value of a
/// plugin option for the registry to check.
OptionValue ParseOption(const OptionSpec& spec, std::string_view text);

}  // namespace lqgame
