find_package(Python REQUIRED COMPONENTS Interpreter)

# One test for each file, against the package in the build tree.
file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  add_test(NAME "python: ${name}"
    COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties("python: ${name}" PROPERTIES
    LABELS python ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;OPENBLAS_NUM_THREADS=1;MPLBACKEND=Agg")
endforeach()
