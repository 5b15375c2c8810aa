#include "modules/mat/reading.h"

#include <algorithm>
#include <stdexcept>

namespace lqgame::mat {

void Damaged(const std::string& cause) {
  throw std::runtime_error("the .mat file is damaged or cut short" +
                           (cause.empty() ? "" : ": " + cause));
}

std::size_t Budget::Take(const std::vector<std::size_t>& shape) {
  double count = 1;
  for (const std::size_t extent : shape) count *= static_cast<double>(extent);
  left_ -= sizeof(Variable) + count * sizeof(double);
  if (left_ < 0) {
    throw std::runtime_error("the variable is past the limit of " +
                             std::to_string(static_cast<std::uint64_t>(limit_) >> 30) + " GiB");
  }
  return static_cast<std::size_t>(count);
}

void Fill(const Sparse& sparse, Variable& matrix) {
  if (matrix.shape.size() != 2 || sparse.column_starts.size() <= matrix.shape[1]) Damaged();
  const std::size_t rows = matrix.shape[0];
  matrix.numbers.assign(rows * matrix.shape[1], 0);
  for (std::size_t j = 0; j < matrix.shape[1]; ++j) {
    for (std::size_t k = sparse.column_starts[j]; k < sparse.column_starts[j + 1]; ++k) {
      if (k >= sparse.values.size() || k >= sparse.rows.size() || sparse.rows[k] >= rows) Damaged();
      matrix.numbers[j * rows + sparse.rows[k]] += sparse.values[k];
    }
  }
}

void CheckReal(std::span<const double> imaginary_parts, Variable& variable) {
  if (std::ranges::any_of(imaginary_parts, [](double x) { return x != 0; })) {
    variable.kind = Variable::Kind::kComplex;
  }
}

}  // namespace lqgame::mat
