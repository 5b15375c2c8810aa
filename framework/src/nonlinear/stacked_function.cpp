#include "nonlinear/stacked_function.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <stdexcept>

#include "lqgame/error.h"

namespace lqgame::nonlinear {
namespace {

Index NumValues(const StackedFunction::Part& part) {
  return part.function ? part.function->num_values() : 1;
}

Index NumValues(const std::vector<StackedFunction::Part>& parts) {
  Index count = 0;
  for (const StackedFunction::Part& part : parts) count += NumValues(part);
  return count;
}

template <typename Dense>
void RequireSize(const Dense& M, Index rows, Index cols) {
  if (M.rows() == rows && M.cols() == cols) return;
  throw std::length_error(fmt::format("it returned the size {}x{}, where {}x{} belongs", M.rows(),
                                      M.cols(), rows, cols));
}

bool Mentions(const std::string& formula, const std::string& name) {
  const auto in_name = [&](std::size_t at) {
    return at < formula.size() &&
           (std::isalnum(static_cast<unsigned char>(formula[at])) != 0 || formula[at] == '_');
  };
  for (auto at = formula.find(name); at != std::string::npos; at = formula.find(name, at + 1)) {
    if ((at == 0 || !in_name(at - 1)) && !in_name(at + name.size())) return true;
  }
  return false;
}

}  // namespace

StackedFunction::StackedFunction(std::vector<std::string> arguments, std::vector<Part> parts)
    : SmoothFunction(std::ssize(arguments), NumValues(parts)),
      arguments_(std::move(arguments)),
      parts_(std::move(parts)) {
  for (const Part& part : parts_) {
    formulas_.push_back(dynamic_cast<const FormulaFunction*>(part.function.get()));
  }
}

// Calls call(part, its formulas or null, rows, factor) for each part that is present.
template <typename Call>
void StackedFunction::ForEachPart(int t, Call call) const {
  Range rows;
  auto next_formulas = formulas_.begin();
  for (const Part& part : parts_) {
    const FormulaFunction* const formulas = *next_formulas++;
    rows = {rows.start + rows.size, NumValues(part)};
    if (!part.function) continue;
    try {
      call(part, formulas, rows, part.discount == 1 ? 1 : std::pow(part.discount, t));
    } catch (const InputError&) {
      throw;
    } catch (const SolveError&) {
      throw;
    } catch (const std::exception& error) {
      throw SolveError(Status::kFailed,
                       fmt::format("{} failed at step {}: {}", part.key, t, error.what()));
    }
  }
}

void StackedFunction::Evaluate(int t, const Vector& z, Vector* value) const {
  value->setZero(num_values());
  Vector own;
  ForEachPart(t, [&](const Part& part, const FormulaFunction* formulas, Range rows, double factor) {
    if (formulas != nullptr) return formulas->WriteValues(t, z, factor, rows.start, value);
    own.resize(rows.size);
    part.function->Evaluate(t, z, &own);
    RequireSize(own, rows.size, 1);
    Rows(*value, rows) = factor * own;
  });
}

void StackedFunction::Jacobian(int t, const Vector& z, Matrix* jacobian) const {
  jacobian->setZero(num_values(), z.size());
  Matrix own;
  ForEachPart(t, [&](const Part& part, const FormulaFunction* formulas, Range rows, double factor) {
    if (formulas != nullptr) return formulas->WriteSlopes(t, z, factor, rows.start, jacobian);
    own.resize(rows.size, z.size());
    part.function->Jacobian(t, z, &own);
    RequireSize(own, rows.size, z.size());
    Rows(*jacobian, rows) = factor * own;
  });
}

void StackedFunction::AddHessian(int t, const Vector& z, const Vector& weights,
                                 Matrix* hessian) const {
  Vector own;
  ForEachPart(t, [&](const Part& part, const FormulaFunction* formulas, Range rows, double factor) {
    const double* const first = weights.data() + rows.start;
    if (std::all_of(first, first + rows.size, [](double weight) { return weight == 0; })) return;
    if (formulas != nullptr) {
      return formulas->AddCurvatures(t, z, factor, rows.start, weights, hessian);
    }
    own = factor * Rows(weights, rows);
    part.function->AddHessian(t, z, own, hessian);
    RequireSize(*hessian, z.size(), z.size());
  });
}

bool StackedFunction::exact_derivatives() const {
  return std::ranges::all_of(parts_, [](const Part& part) {
    return !part.function || part.function->exact_derivatives();
  });
}

std::string StackedFunction::WhyUndefined(int t, const Vector& z) const {
  Vector value;
  Matrix jacobian, hessian;
  Evaluate(t, z, &value);
  Jacobian(t, z, &jacobian);
  const auto fault = [&](int order, Index k) -> std::string_view {
    if (order == 0) return std::isfinite(value(k)) ? "" : "has no finite value";
    if (order == 1) return jacobian.row(k).allFinite() ? "" : "has no finite derivative";
    hessian.setZero(z.size(), z.size());
    AddHessian(t, z, Vector::Unit(num_values(), k), &hessian);
    return hessian.allFinite() ? "" : "has no finite second derivative";
  };
  for (int order = 0; order <= 2; ++order) {
    Index row = 0;
    for (const Part& part : parts_) {
      for (Index k = 0; k < NumValues(part); ++k) {
        const std::string_view found = fault(order, row++);
        if (!found.empty()) return Blame(part, k, found, t, z);
      }
    }
  }
  return {};
}

std::string StackedFunction::Blame(const Part& part, Index value, std::string_view fault, int t,
                                   const Vector& z) const {
  const std::string formula = part.function->Formula(value);
  std::string text = part.key;
  if (!part.labels.empty()) {
    text += "." + part.labels[value];
  } else if (NumValues(part) > 1) {
    text += fmt::format("({})", value + 1);
  }
  if (!formula.empty()) text += fmt::format(", \"{}\",", formula);
  text += fmt::format(" {} at step {}", fault, t);
  const char* lead = ", where";
  for (Index j = 0; j < z.size(); ++j) {
    if (!formula.empty() && !Mentions(formula, arguments_[j])) continue;
    text += fmt::format("{} {} = {:.6g}", lead, arguments_[j], z(j));
    lead = ",";
  }
  return text;
}

}  // namespace lqgame::nonlinear
