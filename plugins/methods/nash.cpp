// An equilibrium of unlimited belief order, to a certified gap, with the memory held down by
// balanced truncation.
#include <fmt/format.h>

#include <algorithm>

#include "methods/guarantees/equilibrium.h"
#include "methods/guarantees/report.h"

namespace lqgame::guarantees {
namespace {

const char* Explain(const Bracket& bracket) {
  const bool noisy = bracket[0].strategy.L.cols() + bracket[1].strategy.L.cols() > 0;
  return noisy
             ? "; the strategies need private noise, whose spectrum a finite memory only approaches"
             : "";
}

class Nash final : public Method {
 public:
  explicit Nash(const Options& options)
      : tolerance_(options.Real("tolerance")),
        max_memory_(options.Integer("max_memory")),
        max_iterations_(options.Integer("max_iterations")),
        private_noise_(options.Flag("private_noise")) {}

  std::string Refusal(const Game& game) const override { return WhyNotStandard(game); }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    const StandardForm form(game);
    const Goal goal{tolerance_,
                    max_memory_ > 0 ? max_memory_ : std::max<Index>(24, 6 * game.num_states()),
                    private_noise_};
    Recorder recorder(max_iterations_, callback);
    const Bracket bracket = SolveEquilibrium(form, goal, recorder);
    const std::string reached =
        fmt::format("the gap is {:.1e} with a memory of {}", bracket.gap(), bracket.memory());
    if (bracket.gap() <= goal.gap) return Report(bracket, recorder, Status::kConverged, reached);
    return Report(
        bracket, recorder, Status::kNotConverged,
        fmt::format("{}, which is above tolerance {:g}{}. The bounds hold all the same; a looser "
                    "tolerance accepts them",
                    reached, goal.gap, Explain(bracket)));
  }

  double tolerance_;
  int max_memory_;
  int max_iterations_;
  bool private_noise_;
};

PluginInfo Describe() {
  return {
      .name = "nash",
      .summary = "An equilibrium of unlimited belief order, to a certified gap.",
      .options =
          {RealOption("tolerance", 1e-7, 1e-12, 1, "The certified gap to reach."),
           IntegerOption("max_memory", 0, 0, 1000,
                         "The largest memory of a strategy. With 0 it is six times the "
                         "number of states, and at least 24."),
           FlagOption(
               "private_noise", true,
               "Where nothing else narrows the gap, let the strategies draw noise of their own."),
           IntegerOption("max_iterations", 20'000, 1, 100'000'000,
                         "The most steps to take, of all kinds.")},
      .factory = MakeFactory<Nash>()};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::guarantees
