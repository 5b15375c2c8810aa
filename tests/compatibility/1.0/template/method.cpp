// A method turns a game into one strategy for each player. lqgame then computes their cost and
// certificate.
#include <lqgame/analysis.h>
#include <lqgame/method.h>

namespace {

class MyMethod final : public lqgame::Method {
 public:
  explicit MyMethod(const lqgame::Options& options) : rounds_(options.Integer("rounds")) {}

  std::string Refusal(const lqgame::Game& game) const override {
    return game.zero_sum() ? "" : "it takes only zero-sum games";
  }

 private:
  lqgame::Solution DoSolve(const lqgame::Game& game,
                           const lqgame::IterationCallback& callback) override {
    lqgame::Profile strategies = lqgame::IdleProfile(game);
    for (int round = 1; round <= rounds_; ++round) {
      for (int player = 0; player < game.num_players(); ++player) {
        const lqgame::Response response = lqgame::BestResponse(game, strategies, player);
        if (!response.bounded) {
          throw lqgame::SolveError(lqgame::Status::kUnbounded, response.reason);
        }
        strategies[player] = response.strategy;
      }
      if (!callback({.number = round})) {
        throw lqgame::SolveError(lqgame::Status::kNotConverged, "stopped by the callback");
      }
    }
    return {.summary = {lqgame::Status::kConverged, "played every round", rounds_, {}},
            .strategies = strategies,
            .details = {}};
  }

  int rounds_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "Lets the players best-respond in turn, for a fixed number of rounds.",
          .options = {lqgame::IntegerOption("rounds", 2, 1, 20, "The number of rounds.")},
          .factory = lqgame::MakeFactory<MyMethod>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
