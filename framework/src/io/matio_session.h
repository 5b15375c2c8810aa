// Safe handles on matio's files and variables.
#pragma once

#include <matio.h>

#include <filesystem>
#include <memory>
#include <mutex>
#include <string>

namespace lqgame::io {

struct MatioDeleter {
  void operator()(mat_t* file) const { Mat_Close(file); }
  void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};

using MatFile = std::unique_ptr<mat_t, MatioDeleter>;
using MatVariable = std::unique_ptr<matvar_t, MatioDeleter>;

/// Holds matio and HDF5, which are not thread-safe, for one thread, and catches what matio logs.
class MatioSession {
 public:
  MatioSession();

  /// The first error that matio logged, for some of which it returns no error code.
  static const std::string& error();

 private:
  std::lock_guard<std::mutex> lock_;
};

/// Whether a version 5 file ends before its last variable does. matio would read zeros there.
bool IsCutShort(const std::filesystem::path& file);

}  // namespace lqgame::io
