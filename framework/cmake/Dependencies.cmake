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
pkg_search_module(hdf5 REQUIRED IMPORTED_TARGET hdf5-serial hdf5)
find_package(ZLIB REQUIRED)

# CSDP comes with no CMake or pkg-config file.
find_path(CSDP_INCLUDE_DIR csdp/declarations.h REQUIRED)
find_library(CSDP_LIBRARY sdp REQUIRED)
add_library(CSDP::CSDP UNKNOWN IMPORTED)
set_target_properties(CSDP::CSDP PROPERTIES
  IMPORTED_LOCATION ${CSDP_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${CSDP_INCLUDE_DIR})
