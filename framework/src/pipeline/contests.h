// The cells of stages that need their rivals, grouped by the game that those have solved.
#pragma once

#include "pipeline/plan.h"

namespace lqgame::pipeline {

struct Contest {
  std::size_t stage = 0;
  /// Each cell that the stage follows, with the name that its rivals know it by.
  std::vector<std::pair<std::string, Job*>> entrants;
};

std::vector<Contest> Contests(const Definition& definition, RunPlan& plan);

}  // namespace lqgame::pipeline
