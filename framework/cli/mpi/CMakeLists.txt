set_property(SOURCE ../mpi_session.cpp DIRECTORY .. PROPERTY COMPILE_DEFINITIONS
  LQGAME_MPI_MODULE="${LQGAME_MODULE_FOLDER}/mpi.so")

# Only this module links MPI, and the program opens it under a launcher.
# -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON leaves it out.
find_package(MPI QUIET COMPONENTS C)
if(MPI_FOUND)
  lqgame_add_module(mpi . MPI::MPI_C)
  target_compile_definitions(lqgame_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_include_directories(lqgame_mpi PRIVATE ../..)
  set_target_properties(lqgame_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
