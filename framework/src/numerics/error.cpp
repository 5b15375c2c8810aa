#include "lqgame/error.h"

#include <utility>

namespace lqgame {

std::string_view ToString(Status status) {
  switch (status) {
    case Status::kConverged:
      return "converged";
    case Status::kNotConverged:
      return "not_converged";
    case Status::kDiverged:
      return "diverged";
    case Status::kUnbounded:
      return "unbounded";
    case Status::kFailed:
      break;
  }
  return "failed";
}

InputError::InputError(const std::string& message) : std::runtime_error(message) {}

InputError::InputError(std::string key, const std::string& message)
    : std::runtime_error(key + ": " + message), key_(std::move(key)) {}

SolveError::SolveError(Status status, const std::string& message)
    : std::runtime_error(message), status_(status) {}

}  // namespace lqgame
