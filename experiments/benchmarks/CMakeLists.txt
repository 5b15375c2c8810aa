find_package(benchmark 1.7 REQUIRED)
# SLICOT is under the GPL, so this program alone links it, and it is never installed.
find_library(LQGAME_SLICOT slicot REQUIRED)

add_executable(lqgame_measure equations.cpp games.cpp main.cpp matrix_files.cpp)
lqgame_configure_target(lqgame_measure)
target_link_libraries(lqgame_measure PRIVATE
  lqgame::lqgame benchmark::benchmark ${LQGAME_SLICOT})
set_target_properties(lqgame_measure PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
