#include "methods/recursion/by_parts.h"

#include <fmt/format.h>

#include <algorithm>

#include "lqgame/independent_parts.h"
#include "methods/recursion/transcript.h"
#include "methods/recursion/well_posedness.h"

namespace lqgame::plugins {
namespace {

using Positions = std::vector<Index>;

// Where a part's variables of one kind lie among `size` of that kind in the whole.
struct Placement {
  Positions positions;
  Index size = 0;
};

Placement OfPlayer(const Positions& stacked, Range own) {
  Placement placement{.size = own.size};
  for (const Index i : stacked) {
    if (i >= own.start && i < own.start + own.size) placement.positions.push_back(i - own.start);
  }
  return placement;
}

// In a vector that holds whole copies of the state, as the errors and the joint state do.
Placement OfCopies(const Placement& states, Index copies) {
  Placement placement{.size = copies * states.size};
  for (Index copy = 0; copy < copies; ++copy) {
    for (const Index i : states.positions) placement.positions.push_back(copy * states.size + i);
  }
  return placement;
}

template <typename T>
void Scatter(const Schedule<T>& part, const Placement& rows, const Placement& cols,
             Schedule<T>* whole) {
  if (part.empty()) return;
  if (whole->empty()) *whole = T(T::Zero(rows.size, cols.size));
  T& M = whole->values().front();
  const double* entry = part[0].data();
  for (const Index j : cols.positions) {
    for (const Index i : rows.positions) M(i, j) = *entry++;
  }
}

void AddPart(const Game& game, const IndependentPart& part, const Solution& found,
             Solution* whole) {
  const Placement x{part.states, game.num_states()}, one{{0}, 1};
  const auto add_detail = [&](const std::string& name, const Placement& rows,
                              const Placement& cols) {
    const auto detail = found.details.matrices.find(name);
    if (detail == found.details.matrices.end()) return;
    Scatter(detail->second, rows, cols, &whole->details.matrices[name]);
  };
  const Index sensors = game.num_errors() / game.num_states();
  const Placement errors = OfCopies(x, sensors), joint = OfCopies(x, sensors + 1);
  add_detail("Sigma", errors, errors);
  add_detail("P", joint, joint);
  for (std::size_t i = 0; i < game.players().size(); ++i) {
    const Player& player = game.players()[i];
    const Placement u = OfPlayer(part.inputs, player.inputs);
    const Placement y = OfPlayer(part.readings, player.readings);
    add_detail("P." + player.name, joint, joint);
    add_detail("K." + player.name, u, x);
    add_detail("L." + player.name, x, y);
    add_detail("M." + player.name, x, y);
    const Strategy& from = found.strategies[i];
    Strategy& to = whole->strategies[i];
    Scatter(from.F, x, x, &to.F);
    Scatter(from.G, x, y, &to.G);
    Scatter(from.H, u, x, &to.H);
    Scatter(from.D, u, x, &to.D);
    Scatter(from.f, x, one, &to.f);
    Scatter(from.h, u, one, &to.h);
  }
}

}  // namespace

std::optional<Solution> SolveByParts(const Game& game, const Parts& parts,
                                     const IterationCallback& callback, Algorithm algorithm) {
  if (parts.starts > 0 || !PreserveStructure(*parts.estimator, *parts.controller)) return {};
  const std::vector<IndependentPart> split = SplitIntoParts(game);
  // An option may be a matrix that fits only the whole.
  const auto refused = [&](const IndependentPart& part) {
    return !parts.Refusal(part.game).empty();
  };
  if (split.empty() || std::ranges::any_of(split, refused)) return {};

  Solution whole{.strategies = EstimatingProfile(game)};
  Summary& summary = whole.summary;
  Iteration before;
  bool wanted = true;
  const IterationCallback record = [&](const Iteration& iteration) {
    summary.history.push_back(
        {++summary.iterations, iteration.residual, before.seconds + iteration.seconds});
    return wanted = callback(summary.history.back());
  };
  const auto fail = [&](const IndependentPart& part, Status status, const std::string& message) {
    summary.status = status;
    summary.message = fmt::format("in the independent part that has state {}, {}",
                                  part.states.front() + 1, message);
    return Solution{.summary = std::move(summary)};
  };
  Parts remaining = parts;
  double latest_attempt = 0;
  std::string message;
  for (const IndependentPart& part : split) {
    if (!summary.history.empty()) before = summary.history.back();
    remaining.max_iterations = parts.max_iterations - summary.iterations;
    if (!wanted) return fail(part, Status::kNotConverged, "stopped by the callback");
    if (remaining.max_iterations == 0) {
      return fail(part, Status::kNotConverged, "no iterations were left. Try more iterations");
    }
    Search search(part.game, remaining, record);
    Solution found;
    try {
      found = RunSearch(search, algorithm);
    } catch (const InputError&) {
      // Say it again with the states numbered as the user has them.
      RequireWellPosed(game);
      RequireNoIdleModes(game);
      throw;
    }
    if (!found.summary.converged()) return fail(part, found.summary.status, found.summary.message);
    AddPart(game, part, found, &whole);
    if (const double attempt = found.details.values.at("attempt"); attempt > latest_attempt) {
      latest_attempt = whole.details.values["attempt"] = attempt;
      message = std::move(found.summary.message);
    }
  }
  summary.status = Status::kConverged;
  summary.message =
      fmt::format("in {} independent parts; in the hardest, {}", split.size(), message);
  return whole;
}

}  // namespace lqgame::plugins
