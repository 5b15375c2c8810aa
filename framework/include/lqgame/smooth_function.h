// The building block of a nonlinear game: a function with first and second derivatives.
#pragma once

#include <memory>
#include <string>

#include "lqgame/matrix.h"

namespace lqgame {

/// A twice differentiable function f(t, z), of the step t and a vector z. Derive from it, or see
/// lqgame/autodiff.h. A game calls it from many threads at once, so it must not change itself.
///
/// Every output arrives at its right size. Where f is not defined, write NaN. Whatever is thrown
/// ends the solve.
class SmoothFunction {
 public:
  SmoothFunction(Index arguments, Index values) : arguments_(arguments), values_(values) {}
  SmoothFunction(const SmoothFunction&) = delete;
  SmoothFunction& operator=(const SmoothFunction&) = delete;
  virtual ~SmoothFunction();

  Index num_arguments() const { return arguments_; }
  Index num_values() const { return values_; }

  virtual void Evaluate(int t, const Vector& z, Vector* value) const = 0;

  /// Overwrites `jacobian`, values by arguments. The default differences Evaluate.
  virtual void Jacobian(int t, const Vector& z, Matrix* jacobian) const;

  /// Adds Σₖ weights(k) ∇²fₖ to `hessian`. The default differences Jacobian.
  virtual void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const;

  /// Whether both of those are overridden, and exact to round-off. Results report it.
  virtual bool exact_derivatives() const { return false; }

  /// The formula of one value, for messages. Empty if there is none.
  virtual std::string Formula(Index value) const;

 private:
  Index arguments_;
  Index values_;
};

using SharedFunction = std::shared_ptr<const SmoothFunction>;

}  // namespace lqgame
