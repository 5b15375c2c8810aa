#include "lqgame/experiment.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "pipeline/cluster.h"
#include "pipeline/flow.h"
#include "pipeline/graph.h"
#include "pipeline/record.h"
#include "pipeline/report.h"
#include "pipeline/table_formats.h"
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
  if (options.output.empty()) options.output = "results" / file.stem();
  return options;
}

ExperimentOutcome Summarise(const Definition& definition, const Plan& plan,
                            const std::vector<TableOutput>& outputs) {
  ExperimentOutcome outcome;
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
  const Definition definition = ReadDefinition(file, options.named_games, registry);
  Plan plan = MakePlan(definition, registry);
  std::vector<TableOutput> outputs = Rehearse(definition, plan, registry);
  for (TableOutput& output : outputs) output.table.rows.clear();  // Only the names are needed.
  PrepareFolder(options.output, Report(definition, outputs, {}).files());

  const Binaries binaries =
      RunCells(ShareOf(plan, 0, options.cluster.size), definition, options, registry);
  ReceiveRecords(plan, options.cluster);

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
  Report report(definition, outputs, failed_cells);
  Append(outcome.warnings, report.Draw());
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  report.Finish(RecordRun(definition, plan, binaries, options, outcome, time.count(), registry),
                outcome);
  Append(outcome.warnings, WriteFolder(options.output, report.files()));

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
    const Definition definition = ReadDefinition(file, options.named_games, registry);
    Plan plan = MakePlan(definition, registry);
    Rehearse(definition, plan, registry);
    const std::vector<Job*> share = ShareOf(plan, options.cluster.rank, options.cluster.size);
    RunCells(share, definition, options, registry);
    return PackRecords(share);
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
  const Definition definition = ReadDefinition(file, options.named_games, registry);
  std::vector<std::size_t> cells(definition.stages.size());
  WithThreads(WithDefaults(options, file).jobs, [&] {
    const Plan plan = MakePlan(definition, registry);
    Rehearse(definition, plan, registry);
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = JobsOf(plan, i).size();
  });
  return ToGraphviz(definition, cells);
}

}  // namespace lqgame
