// Joining the other processes that an MPI launcher has started.
#pragma once

#include "lqgame/experiment.h"

namespace lqgame::cli {

/// Starts MPI if mpirun or srun started this process as one of several, and otherwise does nothing.
class MpiSession {
 public:
  /// Throws InputError under a launcher if the program was built without MPI.
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  /// Waits for the other ranks, except after an exception: the launcher then ends them.
  ~MpiSession();

  const Cluster& cluster() const { return cluster_; }

 private:
  Cluster cluster_;
};

}  // namespace lqgame::cli
