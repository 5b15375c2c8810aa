// Running the cells of a plan, or finding them in the store.
#pragma once

#include "lqgame/experiment.h"
#include "pipeline/plan.h"

namespace lqgame::pipeline {

/// By path, the digests of the programs and libraries that a run used.
using Binaries = std::map<std::string, std::string>;

/// Fills in the records of these cells, and of those that follow them.
Binaries RunCells(const std::vector<Job*>& jobs, const Definition& definition,
                  const ExperimentOptions& options, const Registry& registry);

}  // namespace lqgame::pipeline
