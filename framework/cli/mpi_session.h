// Joining the other processes that an MPI launcher has started.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "cli/mpi/messenger.h"
#include "lqgame/experiment.h"

namespace lqgame::cli {

/// Starts MPI if mpirun or srun started this process as one of several, and otherwise does nothing.
/// A thread on rank 0 keeps the shared counter and collects the other ranks' messages.
class MpiSession {
 public:
  /// Under a launcher, throws InputError if the program was built without MPI or with another one.
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  /// Waits for the other ranks, except after an exception: the launcher then ends them.
  ~MpiSession();

  const Cluster& cluster() const { return cluster_; }

  /// Notes how far this rank has come. Rank 0 hears of it with the next request for cells.
  void Note(const CellCounts& own);

  /// On rank 0, the sum over all ranks, as far as it has heard.
  CellCounts Counts() const;

 private:
  std::size_t Take(std::size_t count);
  std::vector<std::string> Gather(const std::string& message);
  void Serve(const std::stop_token& stop);

  Cluster cluster_;
  Messenger* messenger_ = nullptr;
  mutable std::mutex mutex_;
  std::vector<CellCounts> counts_;  // By rank.

  // On rank 0.
  std::atomic<std::size_t> counter_ = 0;
  std::vector<std::string> messages_;
  std::atomic<int> ranks_at_work_ = 0;
  std::jthread server_;
};

}  // namespace lqgame::cli
