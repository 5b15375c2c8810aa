#include "methods/linearization/path.h"

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::linearization {

void Path::Point(int t, Vector* z) const {
  const Index inputs = t < u.cols() ? u.rows() : 0;
  z->resize(x.rows() + inputs);
  std::copy_n(&x(0, t), x.rows(), z->data());
  if (inputs > 0) std::copy_n(&u(0, t), inputs, z->data() + x.rows());
}

Vector Path::Point(int t) const {
  Vector z;
  Point(t, &z);
  return z;
}

std::optional<int> Rollout(const Discretization& equations, const Path& about,
                           const Feedback& feedback, double alpha, Path* result) {
  const Game& game = equations.game();
  const Index n = game.num_states();
  const Index objectives = game.num_objectives();
  result->x.resize(n, game.horizon() + 1);
  result->x.col(0) = game.x0();
  result->u = about.u;
  if (feedback.k.size() > 0) result->u += alpha * feedback.k;
  result->costs.setZero(objectives);
  result->magnitudes.setZero(objectives);
  Vector z, deviation(n), value;
  for (int t = 0; t <= game.horizon(); ++t) {
    CheckInterrupt();
    const bool at_end = t == game.horizon();
    if (!at_end && !feedback.K.empty()) {
      for (Index j = 0; j < n; ++j) deviation(j) = result->x(j, t) - about.x(j, t);
      MultiplyAdd(feedback.K[t], deviation, result->u.col(t));
    }
    result->Point(t, &z);
    (at_end ? equations.final_costs() : equations.step()).Evaluate(t, z, &value);
    if (!at_end) std::copy_n(value.data(), n, &result->x(0, t + 1));
    for (Index k = 0; k < objectives; ++k) {
      const double cost = value(value.size() - objectives + k);
      result->costs(k) += cost;
      result->magnitudes(k) += std::abs(cost);
    }
    if (!std::isfinite(value.sum() + result->magnitudes.sum())) return t;
  }
  return {};
}

void ThrowUndefinedStart(const Discretization& equations, const Path& path, int t) {
  throw InputError("on the path from which the search starts, " +
                   equations.WhyUndefined(t, path.Point(t)) +
                   ". Change the formula or x0, or give iterated-linearization other `inputs` to "
                   "start from");
}

}  // namespace lqgame::linearization
