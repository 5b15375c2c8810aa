#include "lqgame/experiment.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "pipeline/cell_files.h"
#include "pipeline/cells.h"
#include "pipeline/flow.h"
#include "pipeline/graph.h"
#include "pipeline/markup.h"
#include "pipeline/record.h"
#include "pipeline/report.h"
#include "pipeline/threads.h"

namespace lqgame {
namespace pipeline {
namespace {

namespace fs = std::filesystem;

ExperimentOptions WithDefaults(ExperimentOptions options, const fs::path& file) {
  if (options.jobs < 0 || options.jobs > kMaxJobs) {
    throw InputError("jobs", fmt::format("expected 0 to {}, found {}", kMaxJobs, options.jobs));
  }
  const Cluster& cluster = options.cluster;
  if (cluster.rank < 0 || cluster.rank >= cluster.size || (cluster.size > 1 && !cluster.gather)) {
    throw InputError("cluster", "expected a rank below the size, and a function that gathers");
  }
  if (options.jobs == 0) options.jobs = cluster.size > 1 ? 1 : AvailableCores();
  if (options.output.empty()) {
    options.output = "results" / file.stem();
    if (options.quick) options.output += "-quick";
  }
  return options;
}

// Call it once the plan has built every game.
std::vector<fs::path> InputsOf(const Definition& definition, const RunPlan& plan,
                               const Registry& registry) {
  std::vector<fs::path> inputs(plan.option_files.begin(), plan.option_files.end());
  inputs.push_back(definition.file);
  for (const StageDefinition& stage : definition.stages) {
    if (stage.games) Append(inputs, stage.games->Files());
  }
  for (const PluginInfo& info : registry.List()) {
    Append(inputs, registry.Binaries(info.factory.kind, info.name));
  }
  return inputs;
}

// The first text in a column "warning", and how many more there are.
std::vector<std::string> CellWarnings(const Table& table) {
  const std::size_t column = std::ranges::find(table.columns, "warning") - table.columns.begin();
  const auto warns = [column](const std::vector<Value>& row) {
    return column < row.size() && std::holds_alternative<std::string>(row[column]);
  };
  const auto first = std::ranges::find_if(table.rows, warns);
  if (first == table.rows.end()) return {};
  return {fmt::format("rows with a warning: {}. The first, for {}, is: {}",
                      std::ranges::count_if(table.rows, warns), ToString(first->front()),
                      ToString((*first)[column]))};
}

ExperimentOutcome Summarise(const Definition& definition, const RunPlan& plan,
                            const std::vector<TableOutput>& outputs) {
  ExperimentOutcome outcome;
  outcome.warnings = definition.warnings;
  for (const std::string& warning : plan.warnings) outcome.warnings.push_back(OneLine(warning));
  for (const Job& first : plan.jobs) {
    Visit(first, [&](const Job& job) {
      ++outcome.cells;
      outcome.reused_cells += job.reused ? 1 : 0;
      outcome.succeeded_cells += Succeeded(job.record) ? 1 : 0;
    });
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const std::string prefix = definition.stages[i].name + ": ";
    for (const std::string& failure : outputs[i].failures) {
      outcome.failures.push_back(OneLine(prefix + failure));
    }
    if (definition.stages[i].has_cells) {
      for (const std::string& warning : CellWarnings(outputs[i].table)) {
        outcome.warnings.push_back(OneLine(prefix + warning));
      }
    }
    for (const ShownColumn& column : outputs[i].shown) {
      if (std::ranges::count(outputs[i].table.columns, column.name) > 0) continue;
      outcome.warnings.push_back(OneLine(prefix + "no cell gave a value for " + column.name));
    }
  }
  return outcome;
}

// The run as rank 0 sees it.
ExperimentOutcome Lead(const fs::path& file, const ExperimentOptions& options,
                       const Registry& registry) {
  const auto start = std::chrono::steady_clock::now();
  const Definition definition = ReadDefinition(file, options, registry);
  RunPlan plan = MakePlan(definition, registry);
  std::vector<TableOutput> outputs = Rehearse(definition, plan, registry);
  for (TableOutput& output : outputs) output.table.rows.clear();  // Only the names are needed.
  const std::vector<Contest> contests = Contests(definition, plan);
  const OutputFolder folder(options.output, InputsOf(definition, plan, registry));
  folder.Prepare(Report(definition, outputs, {}, {}).files());

  Runner runner(definition, plan, options, registry);
  JobQueue queue(plan.jobs.size(), options.cluster);
  runner.RunQueue(queue);
  ReceiveRecords(plan, options.cluster);
  runner.RunContests(contests);
  Files cell_files = TakeCellFiles(definition, plan);

  outputs = RunTableStages(definition, plan, registry);
  const Table failed_cells = FailedCells(definition, plan);
  ExperimentOutcome outcome = Summarise(definition, plan, outputs);
  outcome.failed_cells = failed_cells.rows.size();
  if (outcome.failed_cells > 0) {
    const std::vector<Value>& first = failed_cells.rows[0];
    outcome.warnings.push_back(
        OneLine(fmt::format("failed-cells.csv gives the reason for each cell that failed. The "
                            "first, with {}, is {}: {}",
                            ToString(first[1]), ToString(first[2]), ToString(first[3]))));
  }
  Append(outcome.warnings, runner.Warnings());
  Report report(definition, outputs, failed_cells, std::move(cell_files));
  Append(outcome.warnings, report.Draw());
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  report.Finish(
      RecordRun(definition, plan, runner.binaries(), options, outcome, time.count(), registry),
      outcome);
  Append(outcome.warnings, folder.Write(report.files()));

  outcome.text = report.text();
  outcome.report = options.output / kReportFile;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    outcome.tables[definition.stages[i].name] = std::move(outputs[i].table);
  }
  return outcome;
}

// The run on any other rank. Returns the message for rank 0.
std::string Assist(const fs::path& file, const ExperimentOptions& options,
                   const Registry& registry) {
  try {
    const Definition definition = ReadDefinition(file, options, registry);
    RunPlan plan = MakePlan(definition, registry);
    Rehearse(definition, plan, registry);
    JobQueue queue(plan.jobs.size(), options.cluster);
    Runner(definition, plan, options, registry).RunQueue(queue);
    return PackRecords(plan, queue.taken());
  } catch (const std::exception& error) {
    return PackError(error.what());
  }
}

}  // namespace
}  // namespace pipeline

ExperimentOutcome RunExperiment(const std::filesystem::path& file, const ExperimentOptions& options,
                                const Registry& registry) {
  const ExperimentOptions in_force = pipeline::WithDefaults(options, file);
  ExperimentOutcome outcome;
  pipeline::WithThreads(in_force.jobs, [&] {
    if (in_force.cluster.rank == 0) {
      outcome = pipeline::Lead(file, in_force, registry);
    } else {
      in_force.cluster.gather(pipeline::Assist(file, in_force, registry));
    }
  });
  return outcome;
}

std::string ExperimentGraph(const std::filesystem::path& file, const ExperimentOptions& options,
                            const Registry& registry) {
  using namespace pipeline;
  const Definition definition = ReadDefinition(file, options, registry);
  std::vector<std::size_t> cells(definition.stages.size());
  WithThreads(WithDefaults(options, file).jobs, [&] {
    RunPlan plan = MakePlan(definition, registry);
    Rehearse(definition, plan, registry);
    Contests(definition, plan);
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = JobsOf(plan, i).size();
  });
  return ToGraphviz(definition, cells);
}

}  // namespace lqgame
