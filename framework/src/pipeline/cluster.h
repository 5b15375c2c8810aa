// Sharing cells between processes. They need no common file system, and talk once, at the end.
#pragma once

#include "lqgame/experiment.h"
#include "pipeline/plan.h"

namespace lqgame::pipeline {

/// The cells of one rank. A cell's followers go with it.
std::vector<Job*> ShareOf(Plan& plan, int rank, int size);

/// What a rank other than 0 sends when it has finished, and when it cannot.
std::string PackRecords(const std::vector<Job*>& share);
std::string PackError(const std::string& message);

/// On rank 0, receives the records of all other ranks. Throws the error of one that failed.
void ReceiveRecords(Plan& plan, const Cluster& cluster);

}  // namespace lqgame::pipeline
