// The files that cells ask for, such as saved results.
#pragma once

#include "pipeline/folder.h"
#include "pipeline/plan.h"

namespace lqgame::pipeline {

/// Moves the files out of the cells' records, and leaves their paths in the cells' tables.
Files TakeCellFiles(const Definition& definition, RunPlan& plan);

}  // namespace lqgame::pipeline
