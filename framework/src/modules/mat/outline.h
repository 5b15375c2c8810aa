// What a .mat file's own framing tells, and matio does not.
#pragma once

#include <string>
#include <vector>

namespace lqgame::mat {

/// Version 7.3, which is HDF5 behind MATLAB's header.
bool IsHdf5(const std::string& file);

/// Of a version 5 file.
struct Outline {
  /// Whether it ends before its last variable does. matio would read zeros there.
  bool cut_short = false;
  /// The variables that are objects, such as ss models and strings. matio leaves out their names.
  std::vector<std::string> objects;
};

Outline ReadOutline(const std::string& file);

}  // namespace lqgame::mat
