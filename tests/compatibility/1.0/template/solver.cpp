// A solver finds x = T(x). The problem keeps the history and decides when to stop.
#include <lqgame/fixed_point.h>

namespace {

class MySolver final : public lqgame::FixedPointSolver {
 public:
  explicit MySolver(const lqgame::Options& options) : step_(options.Real("step")) {}

 private:
  void DoSolve(lqgame::FixedPointProblem& problem) override {
    lqgame::Vector x = problem.start();
    lqgame::Vector image;
    while (problem.Apply(x, &image) && problem.Continue(x, image)) {
      x += step_ * (image - x);
    }
  }

  double step_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "Moves part of the way from x to T(x).",
          .options = {lqgame::RealOption("step", 0.9, 0.01, 1, "The share of the way to move.")},
          .factory = lqgame::MakeFactory<MySolver>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
