// `run`, and `reproduce`, which runs the paper's experiment.
#include <fmt/format.h>

#include "cli/commands/commands.h"
#include "cli/files.h"
#include "cli/inputs.h"
#include "cli/mpi_session.h"
#include "cli/run_monitor.h"
#include "cli/terminal.h"

namespace lqgame::cli {
namespace {

namespace fs = std::filesystem;

std::vector<Flag> RunFlags(const std::string& default_output) {
  return {{"output", "DIR", "The folder to write to. The default is " + default_output + ".", 'o'},
          {"jobs", "N", "The number of threads. The default is all cores, or 1 under MPI.", 'j'},
          {"fresh", "", "Compute every cell again, even if an earlier run has stored it."}};
}

ExperimentOptions ReadOptions(const Arguments& arguments) {
  if (arguments.Value("output") == "") throw UsageError("--output needs the name of a folder");
  return {.output = arguments.Value("output").value_or(""),
          .named_games = ShippedFolder("experiments/games"),
          .jobs = static_cast<int>(arguments.Integer("jobs", 1, kMaxJobs).value_or(0)),
          .fresh = arguments.Has("fresh")};
}

ExitStatus Show(const ExperimentOutcome& outcome) {
  Print(outcome.text);
  Print(fmt::format("Cells: {} ({} from earlier runs, {} failed)\nReport: {}\n", outcome.cells,
                    outcome.reused_cells, outcome.failed_cells,
                    fs::absolute(outcome.report).lexically_normal().string()));
  for (const std::string& warning : outcome.warnings) Warn(warning);
  for (const std::string& failure : outcome.failures) ReportError(failure);
  if (!outcome.failures.empty()) return kFailure;
  if (outcome.succeeded_cells > 0) return kSuccess;
  ReportError("no cell succeeded");
  return kNoSolution;
}

ExperimentOutcome RunMonitored(const fs::path& file, const ExperimentOptions& options,
                               const Registry& registry, const MpiSession& mpi) {
  RunMonitor monitor("running " + file.stem().string(),
                     options.fresh ? "To resume, run the same command without --fresh."
                                   : "To resume, run the same command again.",
                     mpi);
  try {
    return RunExperiment(file, options, registry);
  } catch (const Interrupted&) {
    monitor.Quit();
  }
}

ExitStatus RunFile(const fs::path& file, ExperimentOptions options, const Registry& registry) {
  MpiSession mpi;
  options.cluster = mpi.cluster();
  options.watch = [&mpi](const CellCounts& counts) { mpi.Note(counts); };
  const ExperimentOutcome outcome = RunMonitored(file, options, registry, mpi);
  return options.cluster.rank == 0 ? Show(outcome) : kSuccess;
}

ExitStatus Run(const Arguments& arguments) {
  ExperimentOptions options = ReadOptions(arguments);
  options.quick = arguments.Has("quick");
  const Registry registry = LoadRegistry(arguments);
  if (!arguments.Has("graph")) return RunFile(arguments.operands[0], options, registry);
  Print(ExperimentGraph(arguments.operands[0], options, registry));
  return kSuccess;
}

ExitStatus Reproduce(const Arguments& arguments) {
  return RunFile(ShippedFolder("experiments/paper") / "paper.yaml", ReadOptions(arguments), {});
}

}  // namespace

Command RunCommand() {
  std::vector<Flag> flags = RunFlags("results/<the file's name>");
  flags.push_back(
      {"quick", "", "Try the file on a few cells, into results/<the file's name>-quick."});
  flags.push_back({"graph", "", "Only check the file, and print its stages for Graphviz."});
  flags.push_back(PluginFlag());
  return {.name = "run",
          .operands = {"EXPERIMENT"},
          .summary = "Run a comparison or a sweep into tables and figures.",
          .description =
              "Checks a YAML experiment file, runs its cells in parallel, prints its tables, and "
              "writes them with its figures and an HTML report. A cell that fails is a row with "
              "its reason. Finished cells are stored, so a second run does only what is missing, "
              "also after Ctrl-C. "
              "Under mpirun the ranks share the cells.",
          .flags = flags,
          .examples = {"run comparison.yaml", "run sweep.yaml -o out -j 8 --plugin libmine.so",
                       "run sweep.yaml --graph | dot -Tsvg > stages.svg"},
          .run = Run};
}

Command ReproduceCommand() {
  return {.name = "reproduce",
          .operands = {},
          .summary = "Compute the paper's table, costs and figures.",
          .description =
              "Computes Table 1 and the costs of section 4.2 of Guan, Shames and Summers from the "
              "game files, and prints each beside the published value. Writes a report with the "
              "paper's eight figures and each game's certificate. The exit status is 1 if a cost "
              "misses a published digit.",
          .flags = RunFlags("results/paper"),
          .examples = {"reproduce", "reproduce -o paper --fresh"},
          .run = Reproduce};
}

}  // namespace lqgame::cli
