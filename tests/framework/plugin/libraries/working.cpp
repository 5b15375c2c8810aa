#include "lqgame/fixed_point.h"

namespace {

class Halfway final : public lqgame::FixedPointSolver {
  void DoSolve(lqgame::FixedPointProblem& problem) override {
    lqgame::Vector x = problem.start(), image;
    while (problem.Apply(x, &image) && problem.Continue(x, image)) x = (x + image) / 2;
  }
};

lqgame::PluginInfo Describe() {
  return {
      .name = "halfway", .summary = "Moves halfway.", .factory = lqgame::MakeFactory<Halfway>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
