#include "pipeline/threads.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "lqgame/interrupt.h"
#include "numerics/blas_threads.h"

namespace lqgame::pipeline {

int AvailableCores() { return tbb::info::default_concurrency(); }

void WithThreads(int threads, const std::function<void()>& work) {
  // BLAS sums in another order on more threads, so this also keeps numbers independent of them.
  const numerics::SingleThreadedBlas blas;
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute([&work, request = InterruptScope::Current()] {
    const InterruptScope scope(request);
    work();
  });
}

void ForEach(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count == 0) return;
  const auto task = [&work, request = InterruptScope::Current()](std::size_t i) {
    const InterruptScope scope(request);
    CheckInterrupt();
    work(i);
  };
  // Cells differ in length by orders of magnitude, so each is a task of its own. Isolation keeps a
  // thread that waits for an inner loop from starting outer cells while it holds this one.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner()); });
}

}  // namespace lqgame::pipeline
