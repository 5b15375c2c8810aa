# How lqgame's own code is compiled. None of it reaches a project that links lqgame.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  # -O3 takes half as long again to compile Eigen, and the hot loops are in tuned kernels anyway.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  find_program(LQGAME_CCACHE ccache)
  if(LQGAME_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without these settings ccache passes over whatever uses a precompiled header.
    # Paths relative to the checkout let every clone, and pip's, share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${LQGAME_CCACHE})
  endif()
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

function(lqgame_configure_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers -fno-semantic-interposition
    $<$<BOOL:${LQGAME_WERROR}>:-Werror>)
endfunction()

# Gives a target the project's warnings, and sends its Eigen products to BLAS.
function(lqgame_configure_target target)
  lqgame_configure_warnings(${target})
  target_compile_definitions(${target} PRIVATE EIGEN_USE_BLAS)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt LAPACK::LAPACK)
endfunction()

# Makes a target the owner of a precompiled header, with the common headers and any more given.
function(lqgame_precompile target)
  target_precompile_headers(${target} PRIVATE
    <Eigen/Core> <fmt/format.h> <algorithm> <chrono> <filesystem> <fstream> <functional> <map>
    <memory> <numeric> <optional> <random> <set> ${ARGN})
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endfunction()

function(lqgame_reuse_precompiled target owner)
  target_precompile_headers(${target} REUSE_FROM ${owner})
  # The header is compiled with -fPIC, where a program would have -fPIE.
  target_compile_options(${target} PRIVATE -fPIC $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endfunction()

file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(lqgame_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
lqgame_configure_target(lqgame_precompiled)
lqgame_precompile(lqgame_precompiled)

# Since GCC 13, -O2 sets these on x86 and -O1 does not, which would rule out the precompiled header.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-munroll-only-small-loops LQGAME_HAS_SMALL_UNROLLING)
set(LQGAME_LIGHT_FLAGS -O1)
if(LQGAME_HAS_SMALL_UNROLLING)
  list(APPEND LQGAME_LIGHT_FLAGS -munroll-only-small-loops -mvzeroupper)
endif()

# Compiles a target's files several at a time, so that they share their instances of Eigen's
# templates. Setting CMAKE_UNITY_BUILD overrides it.
function(lqgame_compile_in_batches target size)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES
      UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${size} UNITY_BUILD_RELOCATABLE ON)
  endif()
endfunction()

# For targets whose own code takes no time to run, such as the command line.
function(lqgame_optimise_lightly)
  foreach(target IN LISTS ARGN)
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${LQGAME_LIGHT_FLAGS}>")
    endif()
  endforeach()
endfunction()

# Compiles every source file under a folder into the library.
#
#   lqgame_add_part(<name> <folder> [<library>...])
function(lqgame_add_part name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_library(lqgame_${name} OBJECT ${sources})
  lqgame_configure_target(lqgame_${name})
  lqgame_reuse_precompiled(lqgame_${name} lqgame_precompiled)
  lqgame_compile_in_batches(lqgame_${name} 10)
  foreach(source IN LISTS sources)
    # All plugins use the same private names.
    file(STRINGS ${source} registration REGEX "^ *LQGAME_REGISTER_PLUGIN")
    if(registration)
      set_property(SOURCE ${source} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
  target_include_directories(lqgame_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/framework/include ${PART_INCLUDE_DIRECTORY})
  target_link_libraries(lqgame_${name} PRIVATE ${ARGN})
  target_sources(lqgame PRIVATE $<TARGET_OBJECTS:lqgame_${name}>)
  target_link_libraries(lqgame PRIVATE ${ARGN})
  if(LQGAME_BUILD_TESTS)
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/tests/objects/${name}.txt
      CONTENT "$<JOIN:$<TARGET_OBJECTS:lqgame_${name}>,\n>\n")
  endif()
endfunction()

# Builds a folder into a module, lqgame-<major version>/<name>.so beside the library, which opens it
# on first use. That keeps a heavy dependency out of every start. A module does not link lqgame.
#
#   lqgame_add_module(<name> <folder> [<library>...])
function(lqgame_add_module name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(lqgame_${name} MODULE ${sources})
  lqgame_configure_warnings(lqgame_${name})
  lqgame_optimise_lightly(lqgame_${name})
  target_include_directories(lqgame_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/framework/include ${PROJECT_SOURCE_DIR}/framework/src)
  target_link_libraries(lqgame_${name} PRIVATE ${ARGN})
  # As in the library, no copy of an inline function of Eigen's may mix with a program's.
  target_link_options(lqgame_${name} PRIVATE
    LINKER:--no-undefined LINKER:--exclude-libs,ALL LINKER:-Bsymbolic-functions)
  set_target_properties(lqgame_${name} PROPERTIES
    PREFIX ""
    OUTPUT_NAME ${name}
    CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${LQGAME_MODULE_FOLDER})
  add_dependencies(lqgame lqgame_${name})
  install(TARGETS lqgame_${name} DESTINATION ${CMAKE_INSTALL_LIBDIR}/${LQGAME_MODULE_FOLDER})
endfunction()
