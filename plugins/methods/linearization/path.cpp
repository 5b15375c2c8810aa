#include "methods/linearization/path.h"

#include "lqgame/interrupt.h"
#include "lqgame/linear_algebra.h"

namespace lqgame::linearization {

Vector Path::Point(int t) const {
  if (t == u.cols()) return x.col(t);
  Vector z(x.rows() + u.rows());
  z.head(x.rows()) = x.col(t);
  z.tail(u.rows()) = u.col(t);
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
  Vector deviation, value;
  for (int t = 0; t <= game.horizon(); ++t) {
    CheckInterrupt();
    if (t == game.horizon()) {
      equations.final_costs().Evaluate(t, result->Point(t), &value);
    } else {
      if (!feedback.K.empty()) {
        deviation = result->x.col(t) - about.x.col(t);
        MultiplyAdd(feedback.K[t], deviation, result->u.col(t));
      }
      equations.step().Evaluate(t, result->Point(t), &value);
      result->x.col(t + 1) = value.head(n);
    }
    result->costs += value.tail(objectives);
    result->magnitudes += value.tail(objectives).cwiseAbs();
    if (!value.allFinite() || !result->magnitudes.allFinite()) return t;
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
