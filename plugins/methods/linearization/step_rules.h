// How bold the steps of a search are.
#pragma once

#include "lqgame/matrix.h"

namespace lqgame::linearization {

/// The extra penalty on a step, as a multiple of each input's own. Steps are longest just above the
/// least value that gives every step's game an equilibrium, so it keeps probing for that.
class Regularization {
 public:
  double value() const { return value_; }
  bool on() const { return value_ > 0; }

  /// Before each iteration. It falls the faster, the more it fell last time.
  void Lower();
  /// After a failure at value(). False if no value will do.
  [[nodiscard]] bool Raise();
  /// After a step that failed for all that.
  void Stiffen();

 private:
  double value_ = 0, last_ = 0;
};

/// The longest share of a step that is taken. The gains move with the path, which a step does not
/// foresee, so whole steps can circle an equilibrium for ever. Shorter ones then spiral in.
class Damping {
 public:
  double share() const { return share_; }

  /// Tells it of each iteration, with the inputs and their scales.
  void Observe(double residual, const Matrix& inputs, const Vector& scales);

 private:
  double share_ = 1;
  double best_ = 1;
  // Since the last new best residual.
  int iterations_ = 0;
  double travelled_ = 0;
  Matrix first_, latest_;
};

}  // namespace lqgame::linearization
