#include "methods/guarantees/report.h"

#include <fmt/format.h>

#include <utility>

namespace lqgame::guarantees {

Solution Report(const Bracket& bracket, const Recorder& recorder, Status status,
                std::string message) {
  Solution solution{.strategies = bracket.Strategies()};
  for (int player = 1; player >= 0; --player) {
    const Strategy& strategy = solution.strategies[player];
    solution.details.values["memory." + strategy.player] = static_cast<double>(strategy.memory());
    if (bracket[player].bounded() || !recorder.running()) continue;
    status = Status::kUnbounded;
    message = fmt::format(
        "'{}' can gain without bound against every strategy of '{}' that the search met. Try "
        "more memory or a larger penalty; 'lqgame certify' on the result says how large",
        bracket.game().player(1 - player).name, strategy.player);
  }
  solution.summary = recorder.Summarize(status, std::move(message));
  return solution;
}

}  // namespace lqgame::guarantees
