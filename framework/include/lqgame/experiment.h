// Running an experiment file: its stages, and then its tables, figures and report.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "lqgame/registry.h"
#include "lqgame/stage.h"

namespace lqgame {

/// Processes that share the cells of one run, such as MPI's ranks. Each calls RunExperiment.
struct Cluster {
  int rank = 0;
  int size = 1;
  /// Called once by each process. On rank 0 it returns every rank's message, in order.
  std::function<std::vector<std::string>(const std::string& message)> gather = {};
  /// Adds `count` to a counter that all processes share, from 0, and returns what it was before.
  /// With it a process takes cells as it becomes free; without, they are dealt out at the start.
  /// A process calls it from one thread at a time, and not after `gather`.
  std::function<std::size_t(std::size_t count)> take = {};
};

/// How far a run has come.
struct CellCounts {
  std::size_t total = 0;  ///< Of the whole experiment.
  std::size_t done = 0;   ///< By this process.
  std::size_t saved = 0;  ///< Those of `done` that a later run will find stored.
};

inline constexpr int kMaxJobs = 4096;

struct ExperimentOptions {
  /// The default is results/<the file's name without its extension>.
  std::filesystem::path output = {};
  /// Holds <name>.yaml for a game that the file names without an extension.
  std::filesystem::path named_games = {};
  /// The number of threads, or 0 for one on each core. In a cluster, 0 means one for each process.
  int jobs = 0;
  /// Whether to compute every cell again, even if it is stored.
  bool fresh = false;
  /// Called after each of this process's cells, by one thread at a time.
  std::function<void(std::size_t done, std::size_t total)> progress = {};
  Cluster cluster = {};
  /// A trial of the file: two values of each sweep, two random games of each family, and each
  /// stage's own `quick` keys. The default output is then results/<the file's name>-quick.
  bool quick = false;
  /// Called before the first cell and after each, by one thread at a time.
  std::function<void(const CellCounts& counts)> watch = {};
};

struct ExperimentOutcome {
  std::map<std::string, Table> tables;  ///< By stage.
  std::string text;                     ///< The printed tables and their notes, for a terminal.
  std::filesystem::path report;
  std::size_t cells = 0;
  std::size_t reused_cells = 0;     ///< Those that an earlier run had stored.
  std::size_t failed_cells = 0;     ///< Each is a row with its reason, and does not fail the run.
  std::size_t succeeded_cells = 0;  ///< The rest follow a cell that failed.
  std::vector<std::string> warnings;
  std::vector<std::string> failures;  ///< Checks that did not hold, and table stages that threw.
};

/// Throws InputError, before any work, if the file is at fault, and std::system_error if the output
/// cannot be written. On a rank other than 0 the outcome is empty, and rank 0 throws its errors.
ExperimentOutcome RunExperiment(const std::filesystem::path& file,
                                const ExperimentOptions& options = {},
                                const Registry& registry = {});

/// Checks the file as RunExperiment does, and returns its graph of stages in Graphviz's language.
std::string ExperimentGraph(const std::filesystem::path& file,
                            const ExperimentOptions& options = {}, const Registry& registry = {});

}  // namespace lqgame
