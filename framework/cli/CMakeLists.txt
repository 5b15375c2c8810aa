file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(lqgame_cli ${sources})
add_executable(lqgame::cli ALIAS lqgame_cli)
lqgame_configure_target(lqgame_cli)
lqgame_reuse_precompiled(lqgame_cli lqgame_precompiled)
lqgame_optimise_lightly(lqgame_cli)
target_include_directories(lqgame_cli PRIVATE ..)
target_link_libraries(lqgame_cli PRIVATE
  lqgame::lqgame Boost::program_options nlohmann_json::nlohmann_json)

# Optional: -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON builds without it.
find_package(MPI QUIET COMPONENTS C)
if(MPI_FOUND)
  target_link_libraries(lqgame_cli PRIVATE MPI::MPI_C)
  set_property(SOURCE mpi_session.cpp PROPERTY COMPILE_DEFINITIONS
    LQGAME_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

# The program finds its library and its files by paths relative to itself.
function(path_from_program variable path)
  cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR})
  set(${variable} ${path} PARENT_SCOPE)
endfunction()
path_from_program(library_folder ${CMAKE_INSTALL_LIBDIR})
path_from_program(data_folder ${LQGAME_INSTALL_DATADIR})
path_from_program(package_folder ${LQGAME_INSTALL_CMAKEDIR})
set_property(SOURCE files.cpp PROPERTY COMPILE_DEFINITIONS
  LQGAME_DATA_FROM_PROGRAM="${data_folder}" LQGAME_PACKAGE_FROM_PROGRAM="${package_folder}")
set_target_properties(lqgame_cli PROPERTIES
  OUTPUT_NAME lqgame
  EXPORT_NAME cli
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  BUILD_RPATH_USE_ORIGIN ON
  INSTALL_RPATH $ORIGIN/${library_folder})
