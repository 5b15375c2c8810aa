#include "registry/guard.h"

#include <fmt/format.h>

namespace lqgame {

void RethrowNaming(const Plugin& plugin) {
  try {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const SolveError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    throw SolveError(Status::kFailed, fmt::format("{} threw: {}", plugin.label(), error.what()));
  } catch (...) {
    throw SolveError(Status::kFailed, plugin.label() + " threw something that is no exception");
  }
}

void OutputCheck::Count(std::string_view name, std::size_t found, std::size_t expected) const {
  if (found == expected) return;
  throw SolveError(Status::kFailed, fmt::format("{} returned {} {}, where {} belong",
                                                plugin_.label(), found, name, expected));
}

void OutputCheck::WrongSize(std::string_view name, Operand M, Index rows, Index cols) const {
  throw SolveError(Status::kFailed, fmt::format("{} returned {} of size {}x{}, where {}x{} belongs",
                                                plugin_.label(), name, M.rows, M.cols, rows, cols));
}

void OutputCheck::Reject(double largest_input) const {
  if (!(largest_input < kHuge)) {
    throw SolveError(Status::kDiverged, fmt::format("{} overflows", not_finite_));
  }
  throw SolveError(Status::kFailed,
                   fmt::format("{} returned NaN or infinity in {}", plugin_.label(), not_finite_));
}

}  // namespace lqgame
