#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/terminal.h"
#include "lqgame/json_reports.h"
#include "lqgame/names.h"
#include "lqgame/options.h"

namespace lqgame::cli {
namespace {

/// Plugins of different kinds may share a name.
std::vector<PluginInfo> Named(const std::vector<PluginInfo>& plugins, const std::string& name) {
  std::vector<PluginInfo> named;
  std::vector<std::string> names;
  for (const PluginInfo& plugin : plugins) {
    if (plugin.name == name) named.push_back(plugin);
    if (std::count(names.begin(), names.end(), plugin.name) == 0) names.push_back(plugin.name);
  }
  if (named.empty()) {
    throw InputError(fmt::format("unknown plugin '{}'{}; the plugins are {}", name,
                                 DidYouMean(name, names), JoinNames(names)));
  }
  return named;
}

std::string Describe(const PluginInfo& plugin) {
  Listing options;
  for (const OptionSpec& option : plugin.options) {
    options.push_back({fmt::format("    {}={}", option.name, option.default_value),
                       fmt::format("{} Takes {}.", option.help, AllowedValues(option))});
  }
  return Paragraph(
             fmt::format("{} {}: {}", ToString(plugin.factory.kind), plugin.name, plugin.summary)) +
         Align(options);
}

ExitStatus RunPlugins(const Arguments& arguments) {
  std::vector<PluginInfo> plugins = LoadRegistry(arguments).List();
  if (!arguments.operands.empty()) plugins = Named(plugins, arguments.operands[0]);
  if (arguments.Has("json")) {
    Print(PluginsJson(plugins));
    return kSuccess;
  }
  std::string text;
  for (const PluginInfo& plugin : plugins) text += (text.empty() ? "" : "\n") + Describe(plugin);
  Print(text);
  return kSuccess;
}

}  // namespace

Command PluginsCommand() {
  return {.name = "plugins",
          .operands = {"[NAME]"},
          .summary = "List the plugins and their options.",
          .description =
              "Describes every plugin, or those of one name: what it does, and each option with "
              "its default and the values that it takes.",
          .flags = {PluginFlag(), JsonFlag()},
          .examples = {"plugins anderson", "plugins --plugin build/libmomentum.so --json"},
          .run = RunPlugins};
}

}  // namespace lqgame::cli
