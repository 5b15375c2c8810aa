// Vectors of numbers, as the compiler maps them to the registers of any processor.
#pragma once

#include <cstddef>
#include <cstring>

// The templates take on the instruction set of the entry point into which they are inlined.
#define LQGAME_KERNEL [[gnu::always_inline]] inline

namespace lqgame::numerics::kernels {

using Index = std::ptrdiff_t;
using Single = double __attribute__((vector_size(8)));
using Pair = double __attribute__((vector_size(16)));
using Quad = double __attribute__((vector_size(32)));
using Octet = double __attribute__((vector_size(64)));

template <typename Lanes>
constexpr Index kWidth = sizeof(Lanes) / sizeof(double);

template <typename Lanes>
LQGAME_KERNEL void Load(const double* from, Lanes& to) {
  std::memcpy(&to, from, sizeof to);
}

template <typename Lanes>
LQGAME_KERNEL void Store(const Lanes& from, double* to) {
  std::memcpy(to, &from, sizeof from);
}

}  // namespace lqgame::numerics::kernels
