// A loop in terms of its estimation errors, which is far smaller where that form exists.
//
// Suppose that each memory ξ tracks T x, and let e = ξ − T x and v = u − K x. At a fixed point of
// the paper's methods in a zero-sum game, e moves on its own, and completing the square in x leaves
// a cost in e and v alone. Nothing here relies on where a strategy came from: both facts are
// checked, to round-off.
#pragma once

#include <optional>

#include "analysis/loop.h"
#include "analysis/regulator.h"

namespace lqgame {

struct ErrorForm {
  /// The cost-to-go of x while e and v are zero. Its loop is stable.
  Matrix P;
  /// Of e and v: A, B and the quadratic terms of the one cost.
  Model errors;
  /// [−T I], which takes the loop's state to e.
  Matrix to_errors;
};

/// For a stationary model with one cost, whose state is x and then the memories. `lift` is [I; T].
/// Empty if there is no such form, or the model is too small for it to save any time. `likely_P` is
/// a guess at its P.
std::optional<ErrorForm> FindErrorForm(const Model& model, double discount, const Matrix& lift,
                                       const Matrix& K, Matrix likely_P = {});

/// As Regulate for the whole model, given the K with which its form was found.
Regulator RegulateErrors(const ErrorForm& form, double discount, const Matrix& K);

}  // namespace lqgame
