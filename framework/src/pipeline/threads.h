// The threads of a run.
#pragma once

#include <cstddef>
#include <functional>

namespace lqgame::pipeline {

/// The number of cores that this process may use.
int AvailableCores();

/// Runs `work`, within which ForEach uses this many threads and BLAS one.
void WithThreads(int threads, const std::function<void()>& work);

/// Calls `work` for 0 … count − 1, in any order. An exception stops the loop and is passed on.
/// The caller's InterruptScope holds in every thread.
void ForEach(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace lqgame::pipeline
