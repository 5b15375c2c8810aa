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
    set(CMAKE_CXX_COMPILER_LAUNCHER ${LQGAME_CCACHE})
  endif()
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

# Gives a target the project's warnings, and sends its Eigen products to BLAS.
function(lqgame_configure_target target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers -fno-semantic-interposition
    $<$<BOOL:${LQGAME_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE EIGEN_USE_BLAS)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt LAPACK::LAPACK)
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
  target_include_directories(lqgame_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/framework/include ${PART_INCLUDE_DIRECTORY})
  target_link_libraries(lqgame_${name} PRIVATE ${ARGN})
  target_sources(lqgame PRIVATE $<TARGET_OBJECTS:lqgame_${name}>)
  target_link_libraries(lqgame PRIVATE ${ARGN})
endfunction()
