#include "io/array.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/error.h"
#include "model/limits.h"

namespace lqgame::io {

std::string Describe(const Array& array) {
  const std::vector<std::size_t>& shape = array.shape;
  if (shape.empty()) return "a number";
  if (shape.size() == 1) return fmt::format("a flat list of {}", shape[0]);
  if (shape.size() == 2) return fmt::format("a {} x {} matrix", shape[0], shape[1]);
  return fmt::format("{} steps of a {} x {} matrix", shape[0], shape[1], shape[2]);
}

std::size_t CheckedSize(const std::vector<std::size_t>& shape) {
  if (shape.size() > 3) {
    throw InputError(fmt::format("expected at most 3 dimensions, found {}", shape.size()));
  }
  double size = 1;
  std::size_t long_axes = 0;
  for (const std::size_t extent : shape) {
    size *= static_cast<double>(extent);
    long_axes += extent > kMaxDimension ? 1 : 0;
    if (extent > kMaxHorizon) long_axes = 2;
  }
  // Only time may be longer than the largest dimension.
  if (long_axes > 1 || size * sizeof(double) > static_cast<double>(kMaxBytes)) {
    throw InputError(fmt::format("{} is past the limits of {} rows or columns, {} steps and {} GiB",
                                 Describe({shape, {}}), kMaxDimension, kMaxHorizon,
                                 kMaxBytes >> 30));
  }
  return static_cast<std::size_t>(size);
}

void Append(Array& stack, const Array& item) {
  if (item.rank() > 2) throw InputError("the brackets nest too deeply for a matrix");
  if (stack.shape.empty()) {
    stack.shape = item.shape;
    stack.shape.insert(stack.shape.begin(), 0);
  }
  const Array first{{stack.shape.begin() + 1, stack.shape.end()}, {}};
  if (first.shape != item.shape) {
    const std::size_t place = stack.shape[0] + 1;
    throw InputError(first.rank() == 1 && item.rank() == 1
                         ? fmt::format("row {} has {} entries, but row 1 has {}", place,
                                       item.shape[0], first.shape[0])
                         : fmt::format("item {} is {}, but item 1 is {}", place, Describe(item),
                                       Describe(first)));
  }
  ++stack.shape[0];
  CheckedSize(stack.shape);
  stack.values.insert(stack.values.end(), item.values.begin(), item.values.end());
}

Array Slice(const Array& array, std::size_t i) {
  const std::size_t size = array.values.size() / array.shape[0];
  const double* first = array.values.data() + i * size;
  return {{array.shape.begin() + 1, array.shape.end()}, {first, first + size}};
}

Array ReverseAxes(const Array& array) {
  if (array.rank() < 2) return array;
  Array reversed{{array.shape.rbegin(), array.shape.rend()}, array.values};
  const std::size_t first = array.shape.front();
  const std::size_t middle = array.rank() == 3 ? array.shape[1] : 1;
  const std::size_t last = array.shape.back();
  for (std::size_t at = 0; at < array.values.size(); ++at) {
    const std::size_t i = at / (middle * last);
    const std::size_t j = at / last % middle;
    reversed.values[(at % last * middle + j) * first + i] = array.values[at];
  }
  return reversed;
}

Array Diagonal(const Array& entries) {
  if (Squeeze(entries).rank() > 1) {
    throw InputError(fmt::format("diag expects a list of numbers, found {}", Describe(entries)));
  }
  const std::size_t size = entries.values.size();
  Array matrix{{size, size}, std::vector<double>(CheckedSize({size, size}))};
  for (std::size_t i = 0; i < size; ++i) matrix.values[i * size + i] = entries.values[i];
  return matrix;
}

Array Squeeze(Array array) {
  if (array.rank() <= 2) std::erase(array.shape, 1);
  return array;
}

void CheckFinite(const Array& array) {
  const auto found = std::ranges::find_if(array.values, [](double x) { return !std::isfinite(x); });
  if (found == array.values.end()) return;
  auto at = static_cast<std::size_t>(found - array.values.begin());
  std::string place;
  for (std::size_t axis = array.rank(); axis-- > 0; at /= array.shape[axis]) {
    place = fmt::format("{}{}{}", at % array.shape[axis] + 1, place.empty() ? "" : ",", place);
  }
  throw InputError(fmt::format("expected a finite number{}, found {}",
                               place.empty() ? "" : " at (" + place + ")",
                               std::isnan(*found) ? "NaN" : "infinity"));
}

}  // namespace lqgame::io
