#include "numerics/blas_threads.h"

#include <dlfcn.h>

#include <mutex>

namespace lqgame::numerics {
namespace {

std::mutex mutex;
int holders = 0;
int threads_before = 1;

/// Returns the number of threads that was in force.
int SetThreads(int threads) {
  const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_num_threads"));
  const auto set = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  if (get == nullptr || set == nullptr) return threads;
  const int before = get();
  set(threads);
  return before;
}

}  // namespace

SingleThreadedBlas::SingleThreadedBlas() {
  const std::lock_guard lock(mutex);
  if (holders++ == 0) threads_before = SetThreads(1);
}

SingleThreadedBlas::~SingleThreadedBlas() {
  const std::lock_guard lock(mutex);
  if (--holders == 0) SetThreads(threads_before);
}

}  // namespace lqgame::numerics
