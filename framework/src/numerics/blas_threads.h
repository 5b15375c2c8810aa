// Keeps BLAS from starting threads of its own inside work that is already parallel.
#pragma once

namespace lqgame::numerics {

/// While any of these exists, OpenBLAS uses one thread in the whole process, so that its results
/// do not depend on the number of cores either. With another BLAS it does nothing.
class SingleThreadedBlas {
 public:
  SingleThreadedBlas();
  ~SingleThreadedBlas();
  SingleThreadedBlas(const SingleThreadedBlas&) = delete;
  SingleThreadedBlas& operator=(const SingleThreadedBlas&) = delete;
};

}  // namespace lqgame::numerics
