# A project of its own, since libFuzzer needs Clang and instrumented code. tests/fuzz/run builds it.
cmake_minimum_required(VERSION 3.25)
project(lqgame_fuzz LANGUAGES C CXX)

set(framework ${CMAKE_CURRENT_SOURCE_DIR}/../../framework)
include(${framework}/cmake/Dependencies.cmake)

# The layers that the parsers need. parsers.cpp has its own stand-in for matrix_files.cpp.
file(GLOB numerics CONFIGURE_DEPENDS ${framework}/src/numerics/*.cpp)
file(GLOB parsers CONFIGURE_DEPENDS ${framework}/src/model/*.cpp ${framework}/src/io/*.cpp)
list(FILTER parsers EXCLUDE REGEX matrix_files.cpp)
set_source_files_properties(${numerics} PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer,undefined)

add_executable(lqgame_fuzz parsers.cpp ${numerics} ${parsers})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_features(lqgame_fuzz PRIVATE cxx_std_20)
target_compile_definitions(lqgame_fuzz PRIVATE EIGEN_USE_BLAS)
target_compile_options(lqgame_fuzz PRIVATE -O1 -g1 ${sanitizers})
target_link_options(lqgame_fuzz PRIVATE ${sanitizers})
target_include_directories(lqgame_fuzz PRIVATE ${framework}/include ${framework}/src)
target_link_libraries(lqgame_fuzz PRIVATE
  Eigen3::Eigen fmt::fmt LAPACK::LAPACK yaml-cpp nlohmann_json::nlohmann_json PkgConfig::matio)
