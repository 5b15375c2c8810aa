// A game's own functions, one above the other. Every call of them passes through here, and is
// checked here.
#pragma once

#include <string>
#include <vector>

#include "nonlinear/formula_function.h"

namespace lqgame::nonlinear {

/// Throws SolveError, naming the part, if that throws or resizes its output.
class StackedFunction final : public SmoothFunction {
 public:
  struct Part {
    std::string key;                       ///< In the game file, such as "cost.stage".
    SharedFunction function;               ///< Absent: one value, which is zero.
    double discount = 1;                   ///< At step t the values are multiplied by discountᵗ.
    std::vector<std::string> labels = {};  ///< Of the values. By default they are numbered.
  };

  /// `arguments` names the entries of z.
  StackedFunction(std::vector<std::string> arguments, std::vector<Part> parts);

  void Evaluate(int t, const Vector& z, Vector* value) const override;
  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override;
  void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const override;
  bool exact_derivatives() const override;

  /// Names a formula that has no finite value or derivative here, and the values that it reads.
  /// Empty if there is none.
  std::string WhyUndefined(int t, const Vector& z) const;

 private:
  template <typename Call>
  void ForEachPart(int t, Call call) const;
  std::string Blame(const Part& part, Index value, std::string_view fault, int t,
                    const Vector& z) const;

  std::vector<std::string> arguments_;
  std::vector<Part> parts_;
  std::vector<const FormulaFunction*> formulas_;  // By part. These need no checks, and no copies.
};

}  // namespace lqgame::nonlinear
