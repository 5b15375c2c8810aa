// x ← x + step · (T(x) − x). Damping tames a map that overshoots, and only slows one that does not.
#include <algorithm>

#include "lqgame/fixed_point.h"

namespace lqgame::plugins {
namespace {

class Damped final : public FixedPointSolver {
 public:
  explicit Damped(const Options& options)
      : first_step_(options.Real("step")), adaptive_(options.Flag("adaptive")) {}

 private:
  static constexpr double kSmallestStep = 1e-6;

  void DoSolve(FixedPointProblem& problem) override {
    Vector x = problem.start();
    Vector image, move, trial, scale;
    double step = first_step_;
    if (!problem.Apply(x, &image)) return;
    while (problem.Continue(x, image)) {
      move = image - x;
      while (!problem.Apply(trial = x + step * move, &image)) {
        step /= 2;
        if (!adaptive_ || step < kSmallestStep) return;
      }
      x.swap(trial);
      if (!adaptive_) continue;
      // A next move that points back the way this one came is the mark of an overshoot.
      problem.Scale(x, &scale);
      const bool overshot = (move.array() * (image - x).array() / scale.array().square()).sum() < 0;
      step = std::clamp(step * (overshot ? 0.5 : 1.2), kSmallestStep, 1.0);
    }
  }

  double first_step_;
  bool adaptive_;
};

PluginInfo Describe() {
  return {.name = "damped",
          .summary = "Moves part of the way to T(x), by a fixed or an adaptive step.",
          .options = {RealOption("step", 0.5, 1e-6, 1,
                                 "The share of the way to move, or its first value."),
                      FlagOption("adaptive", false,
                                 "Halve the step after an overshoot or where T is undefined, and "
                                 "otherwise let it grow to 1.")},
          .factory = MakeFactory<Damped>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
