// Safe handles on matio's files and variables.
#pragma once

#include <matio.h>

#include <memory>
#include <mutex>
#include <string>

namespace lqgame::mat {

struct MatioDeleter {
  void operator()(mat_t* file) const { Mat_Close(file); }
  void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};

using MatioFile = std::unique_ptr<mat_t, MatioDeleter>;
using MatioVariable = std::unique_ptr<matvar_t, MatioDeleter>;

/// Holds matio and HDF5, which are not thread-safe, for one thread, and catches what matio logs.
class MatioSession {
 public:
  MatioSession();

  /// The first error that matio logged, for some of which it returns no error code.
  static std::string& error();

 private:
  std::lock_guard<std::mutex> lock_;
};

}  // namespace lqgame::mat
