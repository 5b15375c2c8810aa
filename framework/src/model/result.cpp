#include "lqgame/result.h"

namespace lqgame {

double Result::cost() const {
  if (costs.empty()) throw SolveError(summary.status, "there is no cost: " + summary.message);
  return costs.front();
}

}  // namespace lqgame
