// The loop of a solve takes its memory from workspaces. This file counts the calls of malloc.
#include <cstddef>

#include "support/catch.h"
#include "support/games.h"

namespace {
thread_local long allocations = 0;
}

#ifdef __SANITIZE_ADDRESS__
extern "C" void __sanitizer_malloc_hook(const volatile void*, std::size_t) { ++allocations; }
#else
extern "C" void* __libc_malloc(std::size_t size);
extern "C" void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}
#endif

namespace lqgame::test {
namespace {

// The number of iterations in which anything was allocated, from the `first` to the `last`.
int IterationsThatAllocate(const Game& game, const PluginChoice& method, int first, int last) {
  int count = 0, reached = 0;
  long before = 0;
  const auto watch = [&](const Iteration& iteration) {
    count += iteration.number >= first && allocations != before;
    before = allocations;
    reached = iteration.number;
    return reached < last;
  };
  Solve(game, {.method = method, .certify = false, .callback = watch});
  REQUIRE(reached == last);
  return count;
}

// The history grows by doubling, so these spans lie between powers of two.
TEST_CASE("once it is under way, the loop of a solve allocates nothing") {
  const Game game = Shipped("sharp-evader");
  for (const char* solver : {"iterate", "damped", "anderson"}) {
    for (const char* estimator : {"paper", "exact"}) {
      CAPTURE(solver, estimator);
      PluginChoice method = "forward-backward";
      method.options = {{"solver", solver}, {"estimator", estimator}};
      CHECK(IterationsThatAllocate(game, method, 18, 32) == 0);
    }
  }
  CHECK(IterationsThatAllocate(game, "policy-iteration", 10, 16) == 0);
  CHECK(IterationsThatAllocate(Shipped("equal-sensors", {"horizon=50"}),
                               "forward-backward:estimator=kalman,solver=damped", 6, 8) == 0);
}

TEST_CASE("the count notices a loop that does allocate") {
  CHECK(IterationsThatAllocate(Shipped("equal-sensors"), "best-response", 2, 3) == 2);
}

}  // namespace
}  // namespace lqgame::test
