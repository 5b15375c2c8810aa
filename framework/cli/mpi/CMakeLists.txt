# MPI's libraries take longer to load than a small game takes to solve. So only this module links
# them, and the program opens it under a launcher. -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON leaves it out.
find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_FOUND)
  return()
endif()

add_library(lqgame_mpi MODULE module.cpp)
target_compile_options(lqgame_mpi PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${LQGAME_WERROR}>:-Werror>)
target_compile_definitions(lqgame_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_include_directories(lqgame_mpi PRIVATE ../..)
target_link_libraries(lqgame_mpi PRIVATE MPI::MPI_C)
set_target_properties(lqgame_mpi PROPERTIES
  PREFIX ""
  OUTPUT_NAME mpi
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/lqgame
  INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(lqgame_commands lqgame_mpi)
install(TARGETS lqgame_mpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/lqgame)
