#include "cli/process.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace lqgame::cli {
namespace {

/// With fewer states, handing a product to other threads takes longer than the product.
constexpr Index kLeastStatesForThreads = 128;

#ifdef __GLIBC__

/// The largest block that glibc will take from the heap, and not from a mapping of its own.
constexpr int kLargestHeapBlock = 32 << 20;
/// Enough for a dense game of 256 states. It is only address space until it is used.
constexpr int kHugeHeap = 256 << 20;
/// By default glibc hands the memory of each solve back to the kernel, and the next one of a sweep
/// spends up to half of its time faulting it in again.
constexpr int kKeptMemory = kHugeHeap + (64 << 20);
/// glibc's own margin when the heap grows.
constexpr int kUsualPadding = 128 << 10;
/// Small games fit in this much, which is quicker to fault in than one huge page is to clear.
constexpr std::size_t kOrdinaryHeap = 1 << 20;

bool IsLimited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

/// Advice holds only for what is mapped, so the heap first grows in one step.
void GrowHeapInHugePages() {
  char* const old_end = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, kHugeHeap);
  void* volatile block = std::malloc(kOrdinaryHeap);
  std::free(block);
  mallopt(M_TOP_PAD, kUsualPadding);
  char* const end = static_cast<char*>(sbrk(0));
  if (end - old_end < kHugeHeap) return;  // Another allocator is in use.
  char* start = old_end + kOrdinaryHeap;
  start -= reinterpret_cast<std::uintptr_t>(start) % getpagesize();
  madvise(start, end - start, MADV_HUGEPAGE);
}

#endif

/// Null with another BLAS.
template <typename Function>
Function* FromOpenBlas(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

}  // namespace

void PrepareHeap() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, kKeptMemory);
  if (!IsLimited(RLIMIT_AS) && !IsLimited(RLIMIT_DATA)) GrowHeapInHugePages();
#endif
}

void FitBlasThreadsTo(const Game& game) {
  if (game.num_states() >= kLeastStatesForThreads) return;
  for (const char* choice : {"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"}) {
    if (std::getenv(choice) != nullptr) return;
  }
  auto* const set_threads = FromOpenBlas<void(int)>("openblas_set_num_threads");
  if (set_threads == nullptr) return;
  set_threads(1);
  // Idle threads spin for a tenth of a second. OpenBLAS ends them in this way before every fork,
  // and starts them again when it needs them.
  if (auto* const end_threads = FromOpenBlas<int()>("blas_thread_shutdown_")) end_threads();
}

}  // namespace lqgame::cli
