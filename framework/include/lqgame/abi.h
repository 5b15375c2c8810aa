// Keeps out code whose Eigen or standard-library objects differ from the library's. With
// -march=native, for one, Eigen allocates in another way, and a matrix that crossed over would
// corrupt the heap. Nothing here is for direct use.
#pragma once

#include <Eigen/Core>

/// Rises with every change to the layout of a public class or the meaning of an interface.
#define LQGAME_INTERFACE_VERSION 2

#define LQGAME_QUOTE_TOKENS(...) #__VA_ARGS__
#define LQGAME_QUOTE(...) LQGAME_QUOTE_TOKENS(__VA_ARGS__)

#if EIGEN_MALLOC_ALREADY_ALIGNED || EIGEN_DEFAULT_ALIGN_BYTES == 0
#define LQGAME_ABI_ALLOCATOR "malloc"
#else
#define LQGAME_ABI_ALLOCATOR "padded malloc"
#endif

#ifdef EIGEN_DEFAULT_TO_ROW_MAJOR
#define LQGAME_ABI_ORDER "row-major"
#else
#define LQGAME_ABI_ORDER "column-major"
#endif

#if defined(_LIBCPP_ABI_VERSION)
#define LQGAME_ABI_LIBRARY "libc++ " LQGAME_QUOTE(_LIBCPP_ABI_VERSION)
#elif defined(_GLIBCXX_DEBUG)
#define LQGAME_ABI_LIBRARY "libstdc++ with _GLIBCXX_DEBUG"
#elif _GLIBCXX_USE_CXX11_ABI
#define LQGAME_ABI_LIBRARY "libstdc++"
#else
#define LQGAME_ABI_LIBRARY "libstdc++ with _GLIBCXX_USE_CXX11_ABI=0"
#endif

/// How the including file is compiled. It is text, so that the loader can find it in a plugin's
/// file before any of the plugin's code runs.
// clang-format off
#define LQGAME_ABI_SIGNATURE                                                                       \
  "lqgame" " abi"                                                                                  \
  "|interface version=" LQGAME_QUOTE(LQGAME_INTERFACE_VERSION)                                     \
  "|Eigen version=" LQGAME_QUOTE(EIGEN_WORLD_VERSION.EIGEN_MAJOR_VERSION.EIGEN_MINOR_VERSION)      \
  "|Eigen alignment=" LQGAME_QUOTE(EIGEN_MAX_ALIGN_BYTES)                                          \
  "|Eigen heap alignment=" LQGAME_QUOTE(EIGEN_DEFAULT_ALIGN_BYTES)                                 \
  "|Eigen allocator=" LQGAME_ABI_ALLOCATOR                                                         \
  "|Eigen storage=" LQGAME_ABI_ORDER " by " LQGAME_QUOTE(EIGEN_DEFAULT_DENSE_INDEX_TYPE)           \
  "|standard library=" LQGAME_ABI_LIBRARY
// clang-format on

namespace lqgame::abi {

/// Throws std::runtime_error, saying what differs, unless the signature is the library's own.
bool Require(const char* signature);

/// Every source file that includes lqgame makes the check for itself, before main.
[[maybe_unused]] static const bool kCompatible = Require(LQGAME_ABI_SIGNATURE);

}  // namespace lqgame::abi
