// The record of a run: version, options, seeds and machine.
#pragma once

#include "pipeline/identity.h"
#include "pipeline/plan.h"

namespace lqgame::pipeline {

struct Provenance {
  std::string summary;  ///< One line, for the head of the report.
  std::string json;
};

Provenance RecordRun(const Definition& definition, const RunPlan& plan, const Binaries& binaries,
                     const ExperimentOptions& options, const ExperimentOutcome& outcome,
                     double seconds, const Registry& registry);

}  // namespace lqgame::pipeline
