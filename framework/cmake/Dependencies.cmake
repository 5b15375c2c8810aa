# Looks for everything before it stops, so that one message names all that is missing.
set(missing "")

# lqgame_require(<Debian package> <condition>...)
macro(lqgame_require debian_package)
  if(NOT (${ARGN}))
    list(APPEND missing ${debian_package})
  endif()
endmacro()

# Several of these libraries call each major version incompatible with the last, so a version given
# to find_package would shut out the newer ones. This asks only for a least version.
macro(lqgame_find package least_version)
  find_package(${package} ${ARGN})
  if(${package}_FOUND AND ${package}_VERSION VERSION_LESS ${least_version})
    message(FATAL_ERROR
      "lqgame needs ${package} ${least_version} or later, and found ${${package}_VERSION}.")
  endif()
endmacro()

lqgame_find(Eigen3 3.4 NO_MODULE GLOBAL)
lqgame_require(libeigen3-dev Eigen3_FOUND)
lqgame_find(fmt 9)
lqgame_require(libfmt-dev fmt_FOUND)
lqgame_find(Boost 1.74 CONFIG COMPONENTS program_options)
lqgame_require("libboost-graph-dev libboost-program-options-dev" Boost_FOUND)
lqgame_find(Ceres 2.1)
lqgame_require(libceres-dev Ceres_FOUND)
lqgame_find(nlohmann_json 3.11)
lqgame_require(nlohmann-json3-dev nlohmann_json_FOUND)
lqgame_find(yaml-cpp 0.7)
lqgame_require(libyaml-cpp-dev yaml-cpp_FOUND)
find_package(LAPACK)
lqgame_require(libopenblas-dev LAPACK_FOUND)
find_package(TBB)
lqgame_require(libtbb-dev TBB_FOUND)
find_package(ZLIB)
lqgame_require(zlib1g-dev ZLIB_FOUND)
find_package(PkgConfig)
lqgame_require(pkg-config PkgConfig_FOUND)
if(PkgConfig_FOUND)
  pkg_check_modules(matio IMPORTED_TARGET matio>=1.5.21)
  pkg_search_module(hdf5 IMPORTED_TARGET hdf5-serial hdf5)
endif()
lqgame_require(libmatio-dev matio_FOUND)
lqgame_require(libhdf5-dev hdf5_FOUND)
# CSDP comes with no CMake or pkg-config file.
find_path(CSDP_INCLUDE_DIR csdp/declarations.h)
find_library(CSDP_LIBRARY sdp)
lqgame_require(libsdp-dev CSDP_INCLUDE_DIR AND CSDP_LIBRARY)

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "Libraries that lqgame needs are missing. On Debian and Ubuntu, run\n"
    "  sudo apt-get install ${missing}\n")
endif()

if(NOT TARGET yaml-cpp::yaml-cpp)  # Its name since 0.8.
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
add_library(CSDP::CSDP UNKNOWN IMPORTED)
set_target_properties(CSDP::CSDP PROPERTIES
  IMPORTED_LOCATION ${CSDP_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${CSDP_INCLUDE_DIR})
