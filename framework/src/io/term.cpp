#include "io/term.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/array_reader.h"
#include "lqgame/interrupt.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

bool Fits(const Array& array, Shape shape) {
  const auto size = static_cast<Index>(array.values.size());
  if (array.rank() == 0) return shape.rows == shape.columns || array.values[0] == 0;
  if (size != shape.rows * shape.columns || array.rank() > 2) return false;
  if (array.rank() == 1) return shape.rows == 1 || shape.columns == 1 || size == 0;
  return static_cast<Index>(array.shape[0]) == shape.rows;
}

std::string Advice(const Array& array, Shape shape) {
  if (array.rank() == 2 && Fits(array, {shape.columns, shape.rows})) return "; is it transposed?";
  if (array.rank() == 2 && array.values.size() == 1) {
    return "; a row times a column is 1 x 1, and a list such as [0, 1] is a row";
  }
  if (array.rank() != 1) return "";
  if (shape.rows == shape.columns && std::ssize(array.values) == shape.rows) {
    return "; a diagonal matrix is written {diag: [...]}";
  }
  return std::ssize(array.values) == shape.rows * shape.columns ? "; give it row by row" : "";
}

template <typename Dense>
Schedule<Dense> ToSchedule(std::vector<Dense> steps, bool varies) {
  return varies ? Schedule<Dense>::Steps(std::move(steps)) : Schedule<Dense>(std::move(steps[0]));
}

Vector ToVector(const Array& array) {
  return Eigen::Map<const Vector>(array.values.data(), std::ssize(array.values));
}

}  // namespace

bool IsMatrixForm(const Node& map) {
  return map.Find("diag") || map.Find("file") || map.Find("steps") || map.Find("variable");
}

Term::Term(const Node& node, Scope* scope) : node_(node) {
  const bool final = node.key().ends_with("_final");
  if (scope != nullptr) {
    scope->step = final || !scope->horizon ? scope->horizon : 0;
    scope->used_step = false;
  }
  const double work_before = scope != nullptr ? scope->trace.work : 0;
  if (node.is_map() && node.Find("steps")) {
    node.CheckKeys({"steps"});
    ReadSteps(node.At("steps"), scope);
  } else if (Array array = ReadArray(node, scope); array.rank() < 3) {
    steps_.push_back(std::move(array));
    if (scope != nullptr && node.is_map() && node.Find("file")) {
      unlabelled_ = scope->files.Read(node).unlabelled;
    }
    if (scope != nullptr && scope->used_step && !final) {
      EvaluateSteps(*scope, scope->trace.work - work_before);
    }
  } else if (node.is_map() || scope == nullptr) {
    SplitSteps(array);
  } else {
    node.Fail("expected a matrix, found a list of them; over time, write {steps: [M0, M1, ...]}");
  }
  if (scope == nullptr) return;
  if (empty()) node.Fail("expected a number or a matrix, found an empty list");
  CheckFinite();
}

void Term::EvaluateSteps(Scope& scope, double work_per_step) {
  varies_ = true;
  const int horizon = scope.horizon.value_or(1);
  if (work_per_step * horizon > kMaxGameWork) {
    node_.Fail(fmt::format("{} steps of this formula are past the limit of {:g} operations",
                           horizon, kMaxGameWork));
  }
  CheckMemory(node_, static_cast<std::size_t>(horizon));
  for (int t = 1; t < horizon; ++t) {
    CheckInterrupt();
    scope.step = t;
    steps_.push_back(ReadArray(node_, &scope));
  }
}

void Term::ReadSteps(const Node& steps, Scope* scope) {
  if (!steps.is_list() || steps.value()->packed) {
    if (scope != nullptr) scope->step.reset();
    const Array array = ReadArray(steps, scope);
    if (array.rank() == 0) steps.Expected("a list with an item for each step");
    return SplitSteps(array);
  }
  varies_ = true;
  for (const Node& step : steps.Items()) {
    if (scope != nullptr && scope->horizon) scope->step = static_cast<int>(steps_.size());
    steps_.push_back(ReadArray(step, scope));
    if (steps_.back().rank() > 2)
      step.Fail("expected one matrix, found " + Describe(steps_.back()));
    CheckMemory(steps, steps.value()->members.size());
  }
}

void Term::CheckMemory(const Node& node, std::size_t steps) const {
  if (steps * steps_.back().values.size() <= kMaxBytes / sizeof(double)) return;
  node.Fail(
      fmt::format("{} steps of this size are past the limit of {} GiB", steps, kMaxBytes >> 30));
}

void Term::SplitSteps(const Array& array) {
  varies_ = true;
  steps_.reserve(array.shape[0]);
  for (std::size_t t = 0; t < array.shape[0]; ++t) steps_.push_back(Slice(array, t));
}

const Array& Term::sample() const {
  const auto shaped = std::ranges::find_if(steps_, [](const Array& a) { return a.rank() > 0; });
  return shaped == steps_.end() ? steps_[0] : *shaped;
}

bool Term::is_zero() const {
  return std::ranges::all_of(steps_,
                             [](const Array& a) { return a.rank() == 0 && a.values[0] == 0; });
}

void Term::CheckFinite() const {
  for (std::size_t t = 0; t < steps_.size(); ++t) {
    try {
      io::CheckFinite(steps_[t]);
    } catch (const InputError& error) {
      node_.Fail((varies_ ? fmt::format("step {}: ", t) : "") + error.what());
    }
  }
}

Matrix Term::Fit(const Array& array, Shape shape, std::size_t step) const {
  if (!Fits(array, shape)) {
    if (unlabelled_ && Fits(*unlabelled_, shape)) return Fit(*unlabelled_, shape, step);
    node_.Fail(fmt::format("{}expected a {} x {} matrix, found {}{}",
                           varies_ ? fmt::format("step {}: ", step) : "", shape.rows, shape.columns,
                           Describe(array), Advice(array, shape)));
  }
  Matrix M = Matrix::Zero(shape.rows, shape.columns);
  for (Index i = 0; i < shape.rows; ++i) {
    if (array.rank() == 0 && i < shape.columns) M(i, i) = array.values[0];
    for (Index j = 0; array.rank() > 0 && j < shape.columns; ++j) {
      M(i, j) = array.values[static_cast<std::size_t>(i * shape.columns + j)];
    }
  }
  return M;
}

Schedule<Matrix> Term::AsMatrices(Shape shape) const {
  std::vector<Matrix> steps;
  steps.reserve(steps_.size());
  for (const Array& step : steps_) steps.push_back(Fit(step, shape, steps.size()));
  return ToSchedule(std::move(steps), varies_);
}

Schedule<Matrix> Term::AsWritten() const {
  std::vector<Matrix> steps;
  steps.reserve(steps_.size());
  for (const Array& step : steps_) {
    const auto rows = static_cast<Index>(step.rank() > 0 ? step.shape[0] : 1);
    const Index columns = step.rank() == 2 ? static_cast<Index>(step.shape[1]) : rows > 0 ? 1 : 0;
    steps.push_back(Fit(step, {rows, columns}, steps.size()));
  }
  return ToSchedule(std::move(steps), varies_);
}

Schedule<Vector> Term::AsVectors(Index size, std::optional<int> horizon) const {
  std::vector<Vector> steps;
  steps.reserve(steps_.size());
  const auto fits = [&](const Array& a) { return Fits(a, {size, 1}) || Fits(a, {1, size}); };
  for (const Array& step : steps_) {
    const Array& array = !fits(step) && unlabelled_ && fits(*unlabelled_) ? *unlabelled_ : step;
    if (!fits(array)) {
      const bool over_time = horizon && !varies_ && std::ranges::count(step.shape, *horizon) > 0;
      node_.Fail(fmt::format("{}expected a vector of {}, found {}{}",
                             varies_ ? fmt::format("step {}: ", steps.size()) : "", size,
                             Describe(step),
                             over_time ? "; for one row at each step, write {steps: ...}" : ""));
    }
    steps.push_back(std::ssize(array.values) == size ? ToVector(array)
                                                     : Vector(Vector::Zero(size)));
  }
  return ToSchedule(std::move(steps), varies_);
}

}  // namespace lqgame::io
