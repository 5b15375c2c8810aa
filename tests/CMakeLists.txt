find_package(Catch2 2.13 REQUIRED)
include(Catch)

# The time goes into compiling tests, not into running their own code.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(lqgame_test_support STATIC ${support_sources})
lqgame_configure_target(lqgame_test_support)
lqgame_precompile(lqgame_test_support <catch2/catch.hpp>)
set_source_files_properties(support/catch_main.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(lqgame_test_support PUBLIC lqgame::lqgame Catch2::Catch2)
target_compile_definitions(lqgame_test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)
target_include_directories(lqgame_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/framework/src)
set_property(SOURCE support/paths.cpp PROPERTY COMPILE_DEFINITIONS
  LQGAME_SOURCE_DIR="${PROJECT_SOURCE_DIR}" LQGAME_BINARY_DIR="${PROJECT_BINARY_DIR}")

# Builds the *_test.cpp files of a folder into one program, <name>_test.
#
#   lqgame_add_tests(<name> <folder> [<library>...])
function(lqgame_add_tests name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_test ${sources})
  lqgame_configure_target(${name}_test)
  lqgame_reuse_precompiled(${name}_test lqgame_test_support)
  target_link_libraries(${name}_test PRIVATE lqgame_test_support ${ARGN})
  catch_discover_tests(${name}_test TEST_PREFIX "${name}: " PROPERTIES LABELS ${name})
endfunction()

lqgame_add_tests(numerics framework/numerics)
lqgame_add_tests(model framework/model)
lqgame_add_tests(analysis framework/analysis)
lqgame_add_tests(plugin framework/plugin lqgame_conformance)
lqgame_add_tests(io framework/io nlohmann_json::nlohmann_json)
lqgame_add_tests(pipeline framework/pipeline nlohmann_json::nlohmann_json)
lqgame_add_tests(cli framework/cli nlohmann_json::nlohmann_json)
lqgame_add_tests(solvers plugins/solvers)
lqgame_add_tests(steps plugins/steps)
lqgame_add_tests(methods plugins/methods)
lqgame_add_tests(guarantees plugins/guarantees)
lqgame_add_tests(stages plugins/stages)
lqgame_add_tests(properties properties)
lqgame_add_tests(experiments experiments nlohmann_json::nlohmann_json)
lqgame_add_tests(packaging framework/cmake)

add_subdirectory(framework/plugin/libraries)
add_dependencies(plugin_test sample_libraries)
add_dependencies(cli_test lqgame_cli sample_libraries)
add_dependencies(packaging_test lqgame_cli)
