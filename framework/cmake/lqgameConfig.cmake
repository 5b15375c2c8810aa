# find_package(lqgame) gives the library lqgame::lqgame, with the built-in plugins inside it, and
# the program lqgame::cli.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
include(${CMAKE_CURRENT_LIST_DIR}/lqgameTargets.cmake)
