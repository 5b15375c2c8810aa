// Numbers as a file holds them, before the game says what shape they must have.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace lqgame::io {

/// A number (rank 0), a flat list (1), a matrix (2), or a matrix for each step (3, time first).
struct Array {
  std::vector<std::size_t> shape;
  std::vector<double> values;  ///< The last index runs fastest.

  std::size_t rank() const { return shape.size(); }
};

// Those of these functions that can fail throw InputError, and leave it to the caller to say where.

/// "a number", "a flat list of 3" or "a 2 x 3 matrix".
std::string Describe(const Array& array);

/// The number of entries of an array of this shape. Throws if it is past the limits.
std::size_t CheckedSize(const std::vector<std::size_t>& shape);

/// Adds an item, which must have the shape of those before it, to an array of one more rank.
void Append(Array& stack, const Array& item);

/// Item i along the first axis.
Array Slice(const Array& array, std::size_t i);

/// The same entries with the axes in the opposite order.
Array ReverseAxes(const Array& array);

/// The diagonal matrix with the entries of a list, a row or a column.
Array Diagonal(const Array& entries);

/// Makes a single row or column a flat list, and a 1 x 1 matrix a number.
Array Squeeze(Array array);

/// Throws at the first entry that is infinite or NaN.
void CheckFinite(const Array& array);

}  // namespace lqgame::io
