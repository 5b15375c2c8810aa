#include "methods/recursion/solve.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lqgame/analysis.h"
#include "methods/recursion/by_parts.h"
#include "methods/recursion/root_finding.h"
#include "methods/recursion/verdicts.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

// Names only what has not been tried, and what this game and method allow.
std::string Advice(const Search& search) {
  const Game& game = search.game();
  const Parts& parts = search.parts();
  if (search.budget_spent()) {
    return fmt::format("Try more iterations, as in '{}:max_iterations={}'", parts.method,
                       std::min(10LL * parts.max_iterations, 100'000'000LL));
  }
  if (search.outcome().warmed_up) {
    return "The solve converged until the estimator was shown the cost-to-go, whose error block "
           "may be near to singular; try an estimator that does not read it";
  }
  std::vector<std::string> tries;
  const bool has_choice = !game.finite() || game.num_errors() > 0;
  if (parts.method == "forward-backward" && !game.finite()) {
    tries.emplace_back("the method 'policy-iteration'");
  } else if (game.finite() && game.zero_sum() && has_choice &&
             parts.solver->label() == "solver 'iterate'") {
    tries.push_back(fmt::format("'{}:solver=anderson'", parts.method));
  }
  if (!game.zero_sum() && has_choice) {
    tries.push_back(
        fmt::format("more starts, as in '{}:starts={}'", parts.method, 100 + 4 * parts.starts));
  }
  if (game.num_errors() > 0 && game.num_players() > 1) {
    tries.emplace_back("the method 'nash', whose beliefs are not limited");
  }
  if (game.has_multiplicative_noise()) tries.emplace_back("weaker multiplicative noise");
  if (tries.empty()) tries.emplace_back("a definite penalty on every input");
  return fmt::format("Try {}", fmt::join(tries, ", or "));
}

void ExplainFailure(const Search& search, Summary* summary) {
  const Game& game = search.game();
  if (summary->status == Status::kFailed) return;
  if (search.stopped()) {
    summary->status = Status::kNotConverged;
    summary->message = "stopped by the callback";
    return;
  }
  if (!search.budget_spent()) {
    RequireWellPosed(game);
    if (!game.finite() && game.zero_sum() && !game.has_multiplicative_noise()) {
      RequireNoIdleModes(game);
    }
    ThrowIfUnbounded(game);
  }
  // Without a proof, an iterate at which a payoff is unbounded is only a bad iterate. And where
  // several attempts failed, each in its own way, the last is no more telling than the others.
  const bool bad_iterate = summary->status == Status::kUnbounded;
  const bool searched = !game.finite() && search.attempts() > 1;
  if (bad_iterate || searched) summary->status = Status::kNotConverged;
  if (bad_iterate) summary->message += ", which may be the fault of that iterate alone";
  if (search.attempts() > 1) {
    summary->message = fmt::format("none of {} attempts succeeded; in {}, {}", search.attempts(),
                                   search.outcome().attempt_name, summary->message);
  }
  summary->message += ". " + Advice(search);
}

Solution SolutionOf(const Outcome& outcome) {
  if (!outcome.map || (!outcome.converged() && outcome.status != Status::kNotConverged)) return {};
  try {
    return outcome.map->SolutionAt(outcome.x);
  } catch (const SolveError&) {
    if (outcome.converged()) throw;
  }
  return {};
}

// Leaves the picked equilibrium as the outcome, and returns the costs of all, one row for each.
Matrix ListAndPick(Search& search, std::string* list) {
  const Game& game = search.game();
  auto [found, starts] = ListEquilibria(search, search.parts().starts);
  if (found.empty() || search.outcome().status == Status::kFailed) return {};
  Matrix costs(std::ssize(found), game.num_objectives());
  *list = fmt::format("{} equilibri{} found{}, with the costs", found.size(),
                      found.size() == 1 ? "um" : "a",
                      starts > 0 ? fmt::format(" from {} starts", starts) : "");
  for (Index k = 0; k < costs.rows(); ++k) {
    search.Restore(found[static_cast<std::size_t>(k)]);
    const std::vector<double> row = Evaluate(game, SolutionOf(search.outcome()).strategies).costs;
    costs.row(k) = Eigen::Map<const Vector>(row.data(), costs.cols());
    *list += fmt::format("{} {}: ({:.6g})", k > 0 ? "," : "", k + 1, fmt::join(row, ", "));
  }
  const auto pick = static_cast<std::size_t>(search.parts().pick);
  search.Restore(found[pick <= found.size() ? pick - 1 : 0]);
  return costs;
}

}  // namespace

Solution RunSearch(Search& search, Algorithm algorithm) {
  const Game& game = search.game();
  const Parts& parts = search.parts();
  std::string list;
  Matrix costs;
  Solution solution;
  try {
    algorithm(search);
    if (parts.starts > 0) costs = ListAndPick(search, &list);
    solution = SolutionOf(search.outcome());
    solution.summary = search.TakeSummary();
    if (!solution.summary.converged()) ExplainFailure(search, &solution.summary);
  } catch (const SolveError& error) {
    // A verdict keeps the history that led to it.
    Summary summary = solution.summary.history.empty() ? search.TakeSummary() : solution.summary;
    summary.status = error.status();
    summary.message = error.what();
    return {.summary = std::move(summary)};
  }
  Summary& summary = solution.summary;
  if (!summary.converged()) return solution;

  const Outcome& outcome = search.outcome();
  solution.details.values["attempt"] = outcome.attempt;
  summary.message +=
      fmt::format("; found by attempt {}, {}", outcome.attempt, outcome.attempt_name);
  if (costs.size() > 0) {
    solution.details.values["equilibria"] = static_cast<double>(costs.rows());
    solution.details.matrices["equilibrium_costs"] = costs;
    summary.message += fmt::format(". {}; this is number {}", list, parts.pick);
  } else if (!game.zero_sum() && !game.finite()) {
    summary.message +=
        fmt::format(". There may be other equilibria: '{}:starts=50' seeks them", parts.method);
  }
  if (parts.pick > costs.rows() && parts.pick > 1) {
    summary.status = Status::kNotConverged;
    summary.message = fmt::format("there is no number {} to pick: {}. Try a smaller pick{}",
                                  parts.pick, list, game.zero_sum() ? "" : ", or more starts");
    solution.strategies.clear();
  }
  return solution;
}

Solution SolveGame(const Game& game, const Parts& parts, const IterationCallback& callback,
                   Algorithm algorithm) {
  if (auto solution = SolveByParts(game, parts, callback, algorithm)) return std::move(*solution);
  Search search(game, parts, callback);
  return RunSearch(search, algorithm);
}

}  // namespace lqgame::plugins
