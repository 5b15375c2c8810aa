cmake_minimum_required(VERSION 3.25)
project(lqgame VERSION 1.1.0 LANGUAGES C CXX
  DESCRIPTION "Linear-quadratic-Gaussian dynamic games with partial and asymmetric information")

option(LQGAME_BUILD_TESTS "Build the tests" OFF)
option(LQGAME_BUILD_BENCHMARKS "Build the program behind experiments/benchmarks/run" OFF)
option(LQGAME_BUILD_PYTHON "Build the Python package, for a Python that has nanobind" OFF)
option(LQGAME_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
set(LQGAME_INSTALL_DATADIR ${CMAKE_INSTALL_DATADIR}/lqgame)
set(LQGAME_MODULE_FOLDER lqgame-${PROJECT_VERSION_MAJOR})
set(LQGAME_INSTALL_CMAKEDIR ${CMAKE_INSTALL_LIBDIR}/cmake/lqgame)

include(framework/cmake/Dependencies.cmake)
include(framework/cmake/BuildSettings.cmake)

add_subdirectory(framework)
add_subdirectory(plugins)
add_subdirectory(framework/cli)
include(framework/cmake/Install.cmake)

if(LQGAME_BUILD_PYTHON)
  add_subdirectory(framework/python)
endif()

if(LQGAME_BUILD_BENCHMARKS)
  add_subdirectory(experiments/benchmarks)
endif()

if(LQGAME_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
