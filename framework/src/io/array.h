// Numbers as a file holds them, before the game says what shape they must have.
#pragma once

#include <cstddef>
#include <vector>

namespace lqgame::io {

/// A number (rank 0), a flat list (1), a matrix (2), or a matrix for each step (3, time first).
struct Array {
  std::vector<std::size_t> shape;
  std::vector<double> values;  ///< The last index runs fastest.

  std::size_t rank() const { return shape.size(); }
};

}  // namespace lqgame::io
