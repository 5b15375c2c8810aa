#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/text_output.h"
#include "lqgame/io.h"

namespace lqgame::cli {
namespace {

/// Each sets the method's option of the same name.
std::vector<Flag> MethodFlags() {
  return {{"estimator", "P", "The method's forward step."},
          {"controller", "P", "The method's backward step."},
          {"solver", "P", "The method's fixed-point solver."},
          {"tolerance", "X", "The relative error at which the method stops."},
          {"max-iterations", "N", "The number of iterations after which the method gives up."}};
}

bool HasOption(const PluginInfo& plugin, const std::string& name) {
  return std::any_of(plugin.options.begin(), plugin.options.end(),
                     [&name](const OptionSpec& option) { return option.name == name; });
}

PluginChoice MethodChoice(const Arguments& arguments, const Registry& registry) {
  PluginChoice method = arguments.Value("method").value_or("");
  for (const Flag& flag : MethodFlags()) {
    const std::optional<std::string> value = arguments.Value(flag.name);
    if (!value) continue;
    std::string option = flag.name;
    std::replace(option.begin(), option.end(), '-', '_');
    if (!method.name.empty() &&
        !HasOption(registry.Find(PluginKind::kMethod, method.name), option)) {
      throw InputError(fmt::format(
          "--{0} does not apply: method '{1}' has no option '{2}'. See 'lqgame plugins {1}'.",
          flag.name, method.name, option));
    }
    if (!method.options.emplace(option, *value).second) {
      throw UsageError(fmt::format("--{} and --method both set option '{}'", flag.name, option));
    }
  }
  return method;
}

Result SolveWithProgress(const Game& game, const PluginChoice& method, const Registry& registry) {
  Progress progress("solving " + game.name());
  SolveOptions options{.method = method};
  if (progress.visible()) {
    options.callback = [&progress](const Iteration& iteration) {
      progress.Show(fmt::format("iteration {}, residual {:.1e}, {:.0f} s", iteration.number,
                                iteration.residual, iteration.seconds));
      return true;
    };
  }
  return Solve(game, options, registry);
}

std::string SolveReport(const Game& game, const Result& result) {
  Listing rows = {GameRow(game), {"method", result.method.name}};
  for (const auto& [option, value] : result.method.options) {
    if (!value.empty()) rows.push_back({"  " + option, value});
  }
  const Summary& summary = result.summary;
  rows.push_back({"status", fmt::format("{}: {}", ToString(summary.status), summary.message)});
  rows.push_back({"iterations", fmt::format("{} in {:.3g} s", summary.iterations, result.seconds)});
  AddOutcome(game, result, &rows);
  return Align(rows, LongLines::kKeep);
}

ExitStatus RunSolve(const Arguments& arguments) {
  const Registry registry = LoadRegistry(arguments);
  const PluginChoice method = MethodChoice(arguments, registry);
  auto [game, inputs] = LoadInputs(arguments, registry);
  // An option may name a file, such as a result to start from.
  for (const auto& [option, value] : method.options) inputs.emplace_back(value);
  const std::optional<std::string> output = OutputFile(arguments, {".json", ".mat"}, inputs);

  const Result result = SolveWithProgress(game, method, registry);

  Print(arguments.Has("json") ? ToJson(result) : SolveReport(game, result));
  if (result.certificate) {
    for (const std::string& warning : result.certificate->warnings) Warn(warning);
  }
  if (!result.converged()) {
    ReportError(fmt::format("{}: {}", ToString(result.summary.status), result.summary.message));
  }
  if (output) WriteResult(result, *output);
  return ExitStatusOf(result.summary.status);
}

}  // namespace

Command SolveCommand() {
  std::vector<Flag> flags = MethodFlags();
  flags.insert(flags.begin(),
               {"method", "P", "By default, the fastest that gives the paper's equilibrium."});
  flags.insert(flags.end(), {SetFlag(),
                             PluginFlag(),
                             JsonFlag(),
                             {"output", "FILE", "Save the result, as .json or .mat.", 'o'}});
  return {.name = "solve",
          .operands = {"GAME"},
          .summary = "Solve a game, and certify the answer.",
          .description =
              "Solves a YAML or JSON game, or a shipped one by its name, and prints the exact cost "
              "of the strategies with their "
              "certificate: what each player could gain by a best response. P is a plugin, as name "
              "or name:option=value,option=value. 'lqgame plugins' lists them.",
          .flags = flags,
          .examples = {"solve equal-sensors", "solve game.yaml -o result.json",
                       "solve game.yaml --set cost.R.evader=-2.6 --json",
                       "solve game.yaml --method forward-backward --solver damped:step=0.5",
                       "solve game.yaml --estimator paper:noise=shared,weights=cost-to-go",
                       "solve game.yaml --method minimax:order=4 -o result.mat"},
          .run = RunSolve};
}

}  // namespace lqgame::cli
