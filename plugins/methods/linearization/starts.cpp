#include "methods/linearization/starts.h"

#include <fmt/format.h>

#include <algorithm>

namespace lqgame::linearization {
namespace {

Start Follow(const Discretization& equations, const Path& about, std::vector<Matrix> K) {
  Start start;
  Path& path = start.iterate.path;
  const Feedback feedback{.K = std::move(K)};
  if (const std::optional<int> t = Rollout(equations, about, feedback, 0, &path)) {
    ThrowUndefinedStart(equations, path, *t);
  }
  start.iterate.K = feedback.K;
  return start;
}

// The first columns, and the last one again where there are too few.
Matrix Held(const Matrix& columns, Index count) {
  Matrix held(columns.rows(), count);
  for (Index t = 0; t < count; ++t) held.col(t) = columns.col(std::min(t, columns.cols() - 1));
  return held;
}

// The stacked gains of the result, or nothing if its strategies are not of this method's form.
std::vector<Matrix> GainsOf(const Game& game, const Result& result, Index steps) {
  if (std::ssize(result.strategies) != game.num_players()) return {};
  std::vector<Matrix> K(game.horizon(), Matrix(game.num_inputs(), game.num_states()));
  for (int i = 0; i < game.num_players(); ++i) {
    const Strategy& strategy = result.strategies[i];
    const Schedule<Matrix>& gain = strategy.reads_state ? strategy.D : strategy.H;
    if (!gain.varies() || std::ssize(gain.values()) != steps) return {};
    for (int t = 0; t < game.horizon(); ++t) {
      const Matrix& own = gain[std::min(t, static_cast<int>(steps) - 1)];
      if (own.rows() != game.player(i).inputs.size || own.cols() != game.num_states()) return {};
      Rows(K[t], game.player(i).inputs) = own;
    }
  }
  return K;
}

}  // namespace

Start StartFromInputs(const Discretization& equations, const Matrix& inputs) {
  const Game& game = equations.game();
  const Index m = game.num_inputs();
  Path about{.u = Matrix::Zero(m, game.horizon())};
  const bool is_list = inputs.rows() == 1 || inputs.cols() == 1;
  if (is_list && inputs.size() == m) {
    about.u = Held(inputs.reshaped(), game.horizon());
  } else if (inputs.size() == about.u.size() && (inputs.cols() == m || m == 1) &&
             (inputs.rows() == game.horizon() || is_list)) {
    about.u = inputs.transpose().reshaped(m, game.horizon());
  } else if (inputs.size() > 0) {
    throw InputError("inputs", fmt::format("expected one row of the {} inputs of all players, or "
                                           "such a row for each of the {} steps, but found {} x {}",
                                           m, game.horizon(), inputs.rows(), inputs.cols()));
  }
  return Follow(equations, about, {});
}

Start StartFromResult(const Discretization& equations, const Result& result) {
  const Game& game = equations.game();
  if (!result.nominal || result.nominal->u.cols() == 0 ||
      result.nominal->x.cols() != result.nominal->u.cols() + 1) {
    throw InputError("start", "this result has no nominal path, as that of a nonlinear game does");
  }
  const auto& [x, u, costs, exact] = *result.nominal;
  if (x.rows() != game.num_states() || u.rows() != game.num_inputs()) {
    throw InputError("start",
                     fmt::format("expected {} states and {} inputs, but this result has {} "
                                 "and {}",
                                 game.num_states(), game.num_inputs(), x.rows(), u.rows()));
  }
  Start start = Follow(equations, {Held(x, game.horizon() + 1), Held(u, game.horizon())},
                       GainsOf(game, result, u.cols()));
  start.has_filters =
      !start.iterate.K.empty() && !std::ranges::all_of(result.strategies, &Strategy::reads_state);
  const auto option = result.method.options.find("belief_space");
  start.in_belief_space =
      start.has_filters && option != result.method.options.end() && option->second == "true";
  return start;
}

}  // namespace lqgame::linearization
