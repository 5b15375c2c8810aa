// Formulas as a function with exact derivatives. They are taken once, symbolically, and only the
// entries that are not zero everywhere are ever computed.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formula/graph.h"
#include "lqgame/formula.h"
#include "lqgame/smooth_function.h"
#include "nonlinear/tape.h"

namespace lqgame::nonlinear {

class FormulaFunction final : public SmoothFunction {
 public:
  /// What a function is made from, and what writes it back to a file.
  struct Source {
    std::vector<std::string> formulas;
    std::shared_ptr<const Parameters> parameters;
  };

  /// `values` are the nodes of the formulas. The graph's variables are the arguments, and then t.
  /// Throws InputError if the derivatives would take the graph past its limit.
  FormulaFunction(formula::Graph graph, Index arguments, const std::vector<formula::NodeId>& values,
                  Source source);

  void Evaluate(int t, const Vector& z, Vector* value) const override;
  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override;
  void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const override;
  bool exact_derivatives() const override { return true; }
  std::string Formula(Index value) const override { return source_.formulas[value]; }

  // The same, times `factor`, as the rows from `first` on of a larger function. These leave the
  // entries that are zero everywhere alone.
  void WriteValues(int t, const Vector& z, double factor, Index first, Vector* value) const;
  void WriteSlopes(int t, const Vector& z, double factor, Index first, Matrix* jacobian) const;
  void AddCurvatures(int t, const Vector& z, double factor, Index first, const Vector& weights,
                     Matrix* hessian) const;

  const Source& source() const { return source_; }

 private:
  // The derivative of a value by z(i) and, in a Hessian, by z(j) for j ≤ i.
  struct Entry {
    int value, i, j;
    double factor;  // Of what the tape computes.
  };

  Source source_;
  Tape values_, slopes_, curvatures_;
  std::vector<Entry> slope_entries_, curvature_entries_;
};

}  // namespace lqgame::nonlinear
