// Running the cells of a plan, or finding them in the store.
#pragma once

#include "lqgame/experiment.h"
#include "pipeline/cluster.h"
#include "pipeline/contests.h"
#include "pipeline/identity.h"
#include "pipeline/record.h"
#include "pipeline/store.h"

namespace lqgame::pipeline {

/// Fills in the records of a plan's cells.
class Runner {
 public:
  /// It refers to its arguments.
  Runner(const Definition& definition, RunPlan& plan, const ExperimentOptions& options,
         const Registry& registry);

  /// Runs the cells from the queue, and those that follow them unless they need their rivals.
  void RunQueue(JobQueue& queue);

  /// Runs the rest, once every other cell has its record.
  void RunContests(const std::vector<Contest>& contests);

  const Binaries& binaries() const { return identities_.binaries(); }

  /// For each entry of a matrix that this process sought and never found, what there was instead.
  std::vector<std::string> Warnings() const;

 private:
  struct Finished;

  void Start(Job& job);
  void RunContest(const Contest& contest);
  void Follow(Job& job, const CellGame& game, const Cell& cell, const Finished& before);
  void Run(Job& job, const CellGame& game, const Cell& cell, const Finished& before);
  bool KeepsResult(const Job& job) const;
  bool Load(Job& job, Finished& finished) const;
  void Compute(Job& job, const PluginChoice& choice, const Cell& cell, Finished& finished) const;
  bool Save(const Job& job, const Finished& finished) const;
  void AddEntries(Job& job, const Result* result);
  void Count(bool saved);

  const Definition& definition_;
  RunPlan& plan_;
  const ExperimentOptions& options_;
  const Registry& registry_;
  Identities identities_;
  Store store_;

  std::mutex mutex_;
  CellCounts counts_;
  std::size_t own_total_ = 0;
  std::set<std::string> computed_;                     // Keys.
  std::map<std::string, std::string> absent_entries_;  // Empty once an entry has been found.
};

}  // namespace lqgame::pipeline
