// Seeded normal variates. std::normal_distribution differs between standard libraries; the
// Mersenne twister under it does not.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <random>
#include <utility>

#include "lqgame/matrix.h"

namespace lqgame {

class Gaussian {
 public:
  explicit Gaussian(std::uint64_t seed) : engine_(seed) {}

  /// Marsaglia's polar method, which makes two at a time.
  double operator()() {
    if (spare_) return *std::exchange(spare_, std::nullopt);
    while (true) {
      const double a = Uniform();
      const double b = Uniform();
      const double square = a * a + b * b;
      if (square >= 1 || square == 0) continue;
      const double stretch = std::sqrt(-2 * std::log(square) / square);
      spare_ = b * stretch;
      return a * stretch;
    }
  }

  Matrix Draw(Index rows, Index cols) {
    Matrix M(rows, cols);
    for (Index i = 0; i < M.size(); ++i) M(i) = (*this)();
    return M;
  }

 private:
  /// On [−1, 1).
  double Uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-52 - 1; }

  std::mt19937_64 engine_;
  std::optional<double> spare_;
};

}  // namespace lqgame
