#include "lqgame/local_search.h"

#include "modules/ceres/interface.h"
#include "numerics/module.h"

namespace lqgame {
namespace {

const local_search::Module& Ceres() {
  static const void* const module = numerics::OpenModule("ceres");
  return *static_cast<const local_search::Module*>(module);
}

}  // namespace

void Minimize(const Minimization& problem, const double* start) {
  if (problem.size > 0) Ceres().minimize(problem, start);
}

void FindRoot(const RootFinding& problem, const double* start) {
  if (problem.size > 0) Ceres().find_root(problem, start);
}

}  // namespace lqgame
