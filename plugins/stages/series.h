// The curves that the options of a plot pick from a table.
#pragma once

#include "stages/tables.h"

namespace lqgame::stages {

struct Series {
  /// The ends of a row's band or error bar. NaN if it has none.
  std::pair<double, double> Spread(const Row& row) const;

  std::string title;
  std::size_t x, y;                 ///< Columns.
  std::vector<std::size_t> spread;  ///< Columns: none, a distance from y, or the two ends.
  std::vector<const Row*> rows;
  /// Whether it is one row that has no x, as a method has none that a sweep leaves alone.
  bool level = false;
};

/// Reads the options "x", "y", "by", "band" and "error_bars".
std::vector<Series> SplitIntoSeries(const Table& table, const std::vector<const Row*>& rows,
                                    const Options& options);

}  // namespace lqgame::stages
