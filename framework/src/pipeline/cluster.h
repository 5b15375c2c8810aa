// Sharing cells between processes. They need no common file system.
#pragma once

#include <mutex>

#include "lqgame/experiment.h"
#include "pipeline/plan.h"

namespace lqgame::pipeline {

/// Hands this process its share of the plan's first cells. A cell's followers go with it.
class JobQueue {
 public:
  JobQueue(std::size_t num_jobs, const Cluster& cluster);

  /// An index into RunPlan::jobs, or nothing once all are taken. Thread-safe.
  std::optional<std::size_t> Next();

  /// Hands out no more.
  void Close();

  /// What Next has returned.
  const std::vector<std::size_t>& taken() const { return taken_; }

 private:
  const Cluster& cluster_;
  std::vector<std::size_t> order_, taken_;
  std::size_t next_ = 0, end_ = 0;  // The part of the order that this process holds.
  bool closed_ = false;
  std::mutex mutex_;
};

/// What a rank other than 0 sends when it has finished, and when it cannot.
std::string PackRecords(const RunPlan& plan, const std::vector<std::size_t>& taken);
std::string PackError(const std::string& message);

/// On rank 0, receives the records of all other ranks. Throws the error of one that failed.
void ReceiveRecords(RunPlan& plan, const Cluster& cluster);

}  // namespace lqgame::pipeline
