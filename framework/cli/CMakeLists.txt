# Everything but main, so that the Python package can run the same commands.
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(lqgame_commands STATIC ${sources})
target_include_directories(lqgame_commands PUBLIC ..)
target_link_libraries(lqgame_commands
  PUBLIC lqgame::lqgame
  PRIVATE Boost::program_options ${CMAKE_DL_LIBS})
lqgame_compile_in_batches(lqgame_commands 10)

add_executable(lqgame_cli main.cpp)
add_executable(lqgame::cli ALIAS lqgame_cli)
target_link_libraries(lqgame_cli PRIVATE lqgame_commands)
# OpenBLAS refers to 14,000 of its own symbols, and the loader seeks each in every library before it.
target_link_options(lqgame_cli PRIVATE
  LINKER:--push-state,--no-as-needed ${BLAS_LIBRARIES} LINKER:--pop-state)

foreach(target lqgame_commands lqgame_cli)
  lqgame_configure_target(${target})
  lqgame_reuse_precompiled(${target} lqgame_precompiled)
  lqgame_optimise_lightly(${target})
endforeach()

add_subdirectory(mpi)

# The program finds its library, and the library its files, by relative paths.
function(installed_path variable from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from})
  set(${variable} ${to} PARENT_SCOPE)
endfunction()
installed_path(library_folder ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
installed_path(data_folder ${CMAKE_INSTALL_LIBDIR} ${LQGAME_INSTALL_DATADIR})
installed_path(package_folder ${CMAKE_INSTALL_LIBDIR} ${LQGAME_INSTALL_CMAKEDIR})
set_property(SOURCE files.cpp PROPERTY COMPILE_DEFINITIONS
  LQGAME_DATA_FROM_LIBRARY="${data_folder}" LQGAME_PACKAGE_FROM_LIBRARY="${package_folder}")
set_target_properties(lqgame_cli PROPERTIES
  OUTPUT_NAME lqgame
  EXPORT_NAME cli
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  BUILD_RPATH_USE_ORIGIN ON
  INSTALL_RPATH $ORIGIN/${library_folder})
