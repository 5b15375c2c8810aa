cmake_minimum_required(VERSION 3.25)
project(my-plugin LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# The hint is the lqgame that wrote this project. CMAKE_PREFIX_PATH comes before it.
find_package(lqgame 1 REQUIRED HINTS "@LQGAME_DIR@")

add_library(plugin MODULE my-plugin.cpp)
set_target_properties(plugin PROPERTIES OUTPUT_NAME "my-plugin")
target_link_libraries(plugin PRIVATE lqgame::lqgame)
