// Passing tables through the graph, from the cells' rows to what is shown.
#pragma once

#include "pipeline/plan.h"

namespace lqgame::pipeline {

/// The output of each stage, from cells that have not run. Throws InputError if a stage objects.
/// The plan learns which entries of matrices the stages ask for.
std::vector<TableOutput> Rehearse(const Definition& definition, RunPlan& plan,
                                  const Registry& registry);

/// The output of each stage. An error is among that stage's failures, and the others go on.
std::vector<TableOutput> RunTableStages(const Definition& definition, const RunPlan& plan,
                                        const Registry& registry);

/// A row for each cell that failed, with its stage, labels, status and message. A cell that merely
/// follows a failed one is not listed.
Table FailedCells(const Definition& definition, const RunPlan& plan);

}  // namespace lqgame::pipeline
