// The entry points of the kernels, for each instruction set.
#include "numerics/kernels.h"

#include "numerics/kernels/elimination.h"
#include "numerics/kernels/magnitudes.h"
#include "numerics/kernels/movement.h"
#include "numerics/kernels/product.h"
#include "numerics/kernels/twofold.h"

namespace lqgame::numerics {
namespace {

using kernels::Octet;
using kernels::Pair;
using kernels::Quad;
using kernels::Single;

namespace portable {

void Multiply(const ProductTask& task) { kernels::MultiplyAll<Pair>(task); }
bool Equilibrate(const System& system) {
  return kernels::Equilibrate<Pair>(system, PaddedSize(system.size));
}
bool Factorise(const System& system, double least_pivot) {
  return kernels::Factorise<Pair>(system, PaddedSize(system.size), least_pivot);
}
void Substitute(const System& system, const RightSides& B) {
  kernels::Substitute<Pair>(system, PaddedSize(system.size), B);
}
void Copy(const CopyTask& task) { kernels::Move<false>(task); }
void Add(const CopyTask& task, double factor) { kernels::Move<true>(task, factor); }
void Transpose(const CopyTask& task) { kernels::Transpose(task); }
void Reflect(const ReflectionTask& task) { kernels::Reflect(task); }
void AddAbsoluteProduct(const VectorTask& task) { kernels::AddAbsoluteProduct<Pair>(task); }
void RaiseToLargest(const VectorTask& task) { kernels::RaiseToLargest<Pair>(task); }
void AddTwofold(const TwofoldTask& task) { kernels::AddTwofold<Single>(task, 0); }

constexpr Kernels kKernels{.multiply = Multiply,
                           .equilibrate = Equilibrate,
                           .factorise = Factorise,
                           .substitute = Substitute,
                           .copy = Copy,
                           .add = Add,
                           .transpose = Transpose,
                           .reflect = Reflect,
                           .add_absolute_product = AddAbsoluteProduct,
                           .raise_to_largest = RaiseToLargest,
                           .add_twofold = AddTwofold,
                           .tile_rows = 6,
                           .largest_order = 32};

}  // namespace portable

#ifdef __x86_64__
#define LQGAME_AVX2 [[gnu::target("avx2,fma"), gnu::noinline]]
#define LQGAME_AVX512 [[gnu::target("avx512f,avx512vl,fma")]]

namespace avx2 {

// The commonest small sizes have entry points of their own, which have less to set up.
template <int kHeight>
LQGAME_AVX2 void MultiplyRows(const ProductTask& task) {
  kernels::MultiplyRows<Quad, kHeight>(task, 0);
}
LQGAME_AVX2 void MultiplyAll(const ProductTask& task) { kernels::MultiplyAll<Quad>(task); }
void Multiply(const ProductTask& task) {
  if (task.rows == 4) return MultiplyRows<1>(task);
  if (task.rows == 8) return MultiplyRows<2>(task);
  task.rows == 12 ? MultiplyRows<3>(task) : MultiplyAll(task);
}
LQGAME_AVX2 bool Equilibrate(const System& system) {
  return kernels::Equilibrate<Quad>(system, PaddedSize(system.size));
}
LQGAME_AVX2 bool Factorise(const System& system, double least_pivot) {
  return kernels::Factorise<Quad>(system, PaddedSize(system.size), least_pivot);
}
template <int kSize>
LQGAME_AVX2 void SubstituteSize(System system, const RightSides& B) {
  if (kSize > 0) system.size = kSize;
  kernels::Substitute<Quad>(system, PaddedSize(system.size), B);
}
void Substitute(const System& system, const RightSides& B) {
  if (system.size == 4) return SubstituteSize<4>(system, B);
  system.size == 8 ? SubstituteSize<8>(system, B) : SubstituteSize<0>(system, B);
}
LQGAME_AVX2 void Copy(const CopyTask& task) { kernels::Move<false>(task); }
LQGAME_AVX2 void Add(const CopyTask& task, double factor) { kernels::Move<true>(task, factor); }
LQGAME_AVX2 void Transpose(const CopyTask& task) { kernels::Transpose(task); }
LQGAME_AVX2 void Reflect(const ReflectionTask& task) { kernels::Reflect(task); }
LQGAME_AVX2 void AddAbsoluteProduct(const VectorTask& task) {
  kernels::AddAbsoluteProduct<Quad>(task);
}
LQGAME_AVX2 void RaiseToLargest(const VectorTask& task) { kernels::RaiseToLargest<Quad>(task); }
LQGAME_AVX2 void AddTwofold(const TwofoldTask& task) {
  kernels::AddTwofold<Single>(task, kernels::AddTwofold<Quad>(task, 0));
}

constexpr Kernels kKernels{.multiply = Multiply,
                           .equilibrate = Equilibrate,
                           .factorise = Factorise,
                           .substitute = Substitute,
                           .copy = Copy,
                           .add = Add,
                           .transpose = Transpose,
                           .reflect = Reflect,
                           .add_absolute_product = AddAbsoluteProduct,
                           .raise_to_largest = RaiseToLargest,
                           .add_twofold = AddTwofold,
                           .tile_rows = 12,
                           .largest_order = 160};

}  // namespace avx2

// Wider vectors pay only where they are filled.
namespace avx512 {

LQGAME_AVX512 void Multiply(const ProductTask& task) {
  task.rows < 16 ? avx2::Multiply(task) : kernels::MultiplyAll<Octet>(task);
}
LQGAME_AVX512 void Substitute(const System& system, const RightSides& B) {
  if (B.cols < 16) return avx2::Substitute(system, B);
  kernels::Substitute<Octet>(system, PaddedSize(system.size), B);
}

constexpr Kernels Widen(Kernels kernels) {
  kernels.multiply = Multiply;
  kernels.substitute = Substitute;
  kernels.tile_rows *= 2;
  return kernels;
}

}  // namespace avx512
#endif

}  // namespace

std::vector<Kernels> SupportedKernels() {
  std::vector<Kernels> supported = {portable::kKernels};
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return supported;
  supported.push_back(avx2::kKernels);
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl")) return supported;
  supported.push_back(avx512::Widen(avx2::kKernels));
#endif
  return supported;
}

}  // namespace lqgame::numerics
