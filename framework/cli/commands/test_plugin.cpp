#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/terminal.h"
#include "lqgame/conformance.h"

namespace lqgame::cli {
namespace {

using conformance::Outcome;
using conformance::Verdict;

std::string Line(const Outcome& outcome) {
  if (outcome.verdict == Verdict::kPassed) return fmt::format("  ok       {}\n", outcome.check);
  return fmt::format("  {:<9}{}\n{:13}{}\n",
                     outcome.verdict == Verdict::kRefused ? "refused" : "FAILED", outcome.check, "",
                     outcome.reason);
}

ExitStatus RunTestPlugin(const Arguments& arguments) {
  Registry registry = LoadRegistry(arguments);
  std::vector<PluginInfo> plugins = registry.Load(arguments.operands[0]);
  const PluginChoice only = arguments.Value("only").value_or("");
  if (arguments.Has("only")) {
    std::erase_if(plugins, [&only](const PluginInfo& plugin) { return plugin.name != only.name; });
    if (plugins.empty()) {
      throw InputError(arguments.operands[0], fmt::format("it has no plugin '{}'", only.name));
    }
  }

  std::map<Verdict, int> counts;
  for (const PluginInfo& plugin : plugins) {
    Print(fmt::format("{} {}\n", ToString(plugin.factory.kind), plugin.name));
    conformance::CheckPlugin(registry, plugin.factory.kind,
                             arguments.Has("only") ? only : plugin.name,
                             [&counts](const Outcome& outcome) {
                               ++counts[outcome.verdict];
                               Print(Line(outcome));
                             });
  }
  Print(fmt::format("{} passed, {} refused, {} failed\n", counts[Verdict::kPassed],
                    counts[Verdict::kRefused], counts[Verdict::kFailed]));
  return counts[Verdict::kFailed] == 0 ? kSuccess : kFailure;
}

}  // namespace

Command TestPluginCommand() {
  return {.name = "test-plugin",
          .operands = {"LIB"},
          .summary = "Check the plugins of a shared library or a Python file.",
          .description =
              "Runs the conformance suite, which every built-in plugin also passes, on each plugin "
              "of a library. A plugin may refuse a problem, with a reason. The exit status is 1 if "
              "a check fails, and 2 if the library cannot be loaded.",
          .flags = {{"only", "P", "Check this plugin alone, as name or name:option=value."},
                    PluginFlag()},
          .examples = {"test-plugin momentum.py",
                       "test-plugin build/libmomentum.so --only momentum:step=0.1"},
          .run = RunTestPlugin};
}

}  // namespace lqgame::cli
