# Libraries for the loader to take or refuse. Like a user's, they have none of the project's flags.
add_custom_target(sample_libraries ALL)
set(CMAKE_UNITY_BUILD OFF)

function(add_sample_library name source)
  add_library(${name} MODULE ${source})
  target_link_libraries(${name} PRIVATE lqgame::lqgame)
  target_compile_definitions(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/libraries)
  add_dependencies(sample_libraries ${name})
endfunction()

add_sample_library(working working.cpp)
add_sample_library(misbehaving misbehaving.cpp)
add_sample_library(unrelated unrelated.cpp)
add_sample_library(other_alignment must_not_run.cpp EIGEN_MAX_ALIGN_BYTES=64)
add_sample_library(debug_containers must_not_run.cpp _GLIBCXX_DEBUG)
add_sample_library(old_strings must_not_run.cpp _GLIBCXX_USE_CXX11_ABI=0)
add_sample_library(no_plugins broken.cpp)
add_sample_library(duplicate_name broken.cpp DUPLICATE_NAME)
add_sample_library(throwing_description broken.cpp THROWING_DESCRIPTION)
add_sample_library(missing_symbol broken.cpp MISSING_SYMBOL)
