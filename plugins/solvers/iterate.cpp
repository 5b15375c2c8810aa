#include "lqgame/fixed_point.h"

namespace lqgame::plugins {
namespace {

class Iterate final : public FixedPointSolver {
  void DoSolve(FixedPointProblem& problem) override {
    Vector x = problem.start();
    Vector image;
    while (problem.Apply(x, &image) && problem.Continue(x, image)) x.swap(image);
  }
};

PluginInfo Describe() {
  return {.name = "iterate",
          .summary = "Plain iteration, x = T(x), as in the paper.",
          .factory = MakeFactory<Iterate>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
