// The stationary fixed point of forward-backward, in tens of steps instead of thousands.
#include "methods/recursion/algorithms.h"
#include "methods/recursion/solve.h"

namespace lqgame::plugins {
namespace {

class PolicyIteration final : public Method {
 public:
  explicit PolicyIteration(const Options& options)
      : parts_(Parts::From(options, "policy-iteration")) {}

  std::string Refusal(const Game& game) const override {
    if (game.finite()) return "it finds stationary strategies, and this game has a finite horizon";
    return parts_.Refusal(game);
  }

 private:
  Solution DoSolve(const Game& game, const IterationCallback& callback) override {
    return SolveGame(game, parts_, callback, IteratePolicies);
  }

  Parts parts_;
};

PluginInfo Describe() {
  return {.name = "policy-iteration",
          .summary = "The paper's stationary equilibrium, by safeguarded policy iteration.",
          .options = Parts::Declare("anderson"),
          .factory = MakeFactory<PolicyIteration>(),
          .default_priority = 20};
}
LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
}  // namespace lqgame::plugins
