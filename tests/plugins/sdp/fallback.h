#include <lqgame/analysis.h>
#include <lqgame/method.h>

class Fallback final : public lqgame::Method {
 public:
  explicit Fallback(const lqgame::Options& options)
      : first_(options.Create<lqgame::Method>("first")),
        second_(options.Create<lqgame::Method>("second")) {}

  std::string Refusal(const lqgame::Game& game) const override {
    const std::string reason = first_->Refusal(game);
    return reason.empty() ? second_->Refusal(game) : reason;
  }

 private:
  lqgame::Solution DoSolve(const lqgame::Game& game,
                           const lqgame::IterationCallback& callback) override {
    lqgame::Solution solution = first_->Solve(game, callback);
    const bool exploitable = solution.summary.converged() &&
                             lqgame::Certify(game, solution.strategies).upper == lqgame::kInfinity;
    return exploitable ? second_->Solve(game, callback) : solution;
  }

  std::shared_ptr<lqgame::Method> first_, second_;
};

inline lqgame::PluginInfo DescribeFallback() {
  constexpr auto kMethod = lqgame::PluginKind::kMethod;
  return {.name = "fallback",
          .summary = "One method's strategies, or another's if they can be exploited.",
          .options = {lqgame::PluginOption("first", kMethod, "forward-backward", "Tried first."),
                      lqgame::PluginOption("second", kMethod, "sdp", "The fallback.")},
          .factory = lqgame::MakeFactory<Fallback>()};
}
