// What passes between the library and its module that holds Ceres, with glog and SuiteSparse.
#pragma once

#include "lqgame/local_search.h"

namespace lqgame::local_search {

/// As in local_search.h, for problems that have unknowns.
struct Module {
  void (*minimize)(const Minimization& problem, const double* start);
  void (*find_root)(const RootFinding& problem, const double* start);
};

}  // namespace lqgame::local_search
