// The readers behind the module: matio for versions 4 and 5, and HDF5 for version 7.3. matio reads
// 7.3 too, but there it takes an object for an array, and stops at a function handle.
#pragma once

#include <cstdint>
#include <span>

#include "modules/mat/interface.h"

namespace lqgame::mat {

[[noreturn]] void Damaged(const std::string& cause = "");

/// The memory that one variable may still take.
class Budget {
 public:
  explicit Budget(double bytes) : limit_(bytes), left_(bytes) {}

  /// Pays for a value of this shape, and returns its number of entries. Throws if it cannot.
  std::size_t Take(const std::vector<std::size_t>& shape);

 private:
  double limit_, left_;
};

/// Compressed columns. Entries in the same place add up, as in MATLAB's sparse().
struct Sparse {
  std::vector<std::uint64_t> column_starts, rows;
  std::vector<double> values;
};

/// Sets the numbers of a matrix whose shape is set and paid for.
void Fill(const Sparse& sparse, Variable& matrix);

/// Marks a variable as complex unless all of these are zero.
void CheckReal(std::span<const double> imaginary_parts, Variable& variable);

std::vector<std::string> MatioNames(const std::string& file);
Variable MatioRead(const std::string& file, const std::string& name, Budget budget);

std::vector<std::string> Hdf5Names(const std::string& file);
Variable Hdf5Read(const std::string& file, const std::string& name, Budget budget);

}  // namespace lqgame::mat
