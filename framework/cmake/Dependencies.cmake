# Several of these libraries call each major version incompatible with the last, so a version given
# to find_package would shut out the newer ones. This asks only for a least version.
macro(lqgame_find package least_version)
  find_package(${package} REQUIRED ${ARGN})
  if(${package}_VERSION VERSION_LESS ${least_version})
    message(FATAL_ERROR
      "lqgame needs ${package} ${least_version} or later, and found ${${package}_VERSION}.")
  endif()
endmacro()

lqgame_find(Eigen3 3.4 NO_MODULE GLOBAL)
lqgame_find(fmt 9)
lqgame_find(Boost 1.74 CONFIG COMPONENTS program_options)
lqgame_find(Ceres 2.1)
lqgame_find(nlohmann_json 3.11)
lqgame_find(yaml-cpp 0.7)
if(NOT TARGET yaml-cpp::yaml-cpp)  # Its name since 0.8.
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
find_package(LAPACK REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET matio>=1.5.21)
