# The Python package. It is whole in the build tree too, and can be imported from its folder python.

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "The Python package needs Python 3.10 or later with its headers. On Debian "
    "and Ubuntu they are in the package python3-dev.")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(lqgame_python NB_SUPPRESS_WARNINGS NB_DOMAIN lqgame PROTECT_STACK ${sources})
lqgame_configure_target(lqgame_python)
# Arrays go straight into the tree that the reader of game files takes.
target_include_directories(lqgame_python PRIVATE ../src)
target_link_libraries(lqgame_python PRIVATE lqgame_commands)
# As in the library, no copy of an inline function of Eigen's may mix with another module's.
target_link_options(lqgame_python PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic-functions)

set(package ${PROJECT_BINARY_DIR}/python/lqgame)
set_target_properties(lqgame_python PROPERTIES
  OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH $ORIGIN/${CMAKE_INSTALL_LIBDIR})
# Most of the compiler's time goes into the headers and conversions that all the files share.
lqgame_compile_in_batches(lqgame_python 0)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/lqgame
  lqgame/*.py lqgame/*.pyi lqgame/py.typed)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/lqgame/${module} ${package}/${module} SYMBOLIC)
endforeach()

# In a wheel the package's folder is the prefix, with the library, headers and experiments in it.
if(SKBUILD)
  install(TARGETS lqgame_python LIBRARY DESTINATION .)
  # A wheel cannot hold links, so the library goes by the one name that the loader asks for.
  set_target_properties(lqgame PROPERTIES VERSION ${PROJECT_VERSION_MAJOR})
endif()
