# A project of its own, since libFuzzer needs Clang and instrumented code. tests/fuzz/run builds it.
cmake_minimum_required(VERSION 3.25)
project(lqgame_fuzz LANGUAGES C CXX)

set(framework ${CMAKE_CURRENT_SOURCE_DIR}/../../framework)
include(${framework}/cmake/Dependencies.cmake)

# The parsers. parsers.cpp has its own stand-in for matrix_files.cpp.
file(GLOB parsers CONFIGURE_DEPENDS
  ${framework}/src/formula/*.cpp ${framework}/src/model/*.cpp ${framework}/src/io/*.cpp)
list(FILTER parsers EXCLUDE REGEX matrix_files.cpp)

# The other layers that they call, whose branches are no guide to the fuzzer.
foreach(layer numerics analysis registry iteration beliefs nonlinear)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${framework}/src/${layer}/*.cpp)
  list(APPEND support ${sources})
endforeach()
set_source_files_properties(${support} PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer,undefined)

add_executable(lqgame_fuzz parsers.cpp ${parsers} ${support})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_features(lqgame_fuzz PRIVATE cxx_std_20)
target_compile_definitions(lqgame_fuzz PRIVATE EIGEN_USE_BLAS LQGAME_MODULE_FOLDER="")
target_compile_options(lqgame_fuzz PRIVATE -O1 -g1 -ffunction-sections ${sanitizers})
target_link_options(lqgame_fuzz PRIVATE ${sanitizers} LINKER:--gc-sections)
target_include_directories(lqgame_fuzz PRIVATE ${framework}/include ${framework}/src)
target_link_libraries(lqgame_fuzz PRIVATE Eigen3::Eigen fmt::fmt LAPACK::LAPACK
  yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
