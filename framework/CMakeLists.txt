add_library(lqgame SHARED)
add_library(lqgame::lqgame ALIAS lqgame)
target_compile_features(lqgame PUBLIC cxx_std_20)
target_include_directories(lqgame PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(lqgame PUBLIC Eigen3::Eigen PRIVATE fmt::fmt LAPACK::LAPACK)
target_link_options(lqgame PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cmake/exports.map LINKER:-Bsymbolic-functions
  LINKER:--no-undefined)
set_target_properties(lqgame PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# The layers, in order. Each uses only those before it.
set(PART_INCLUDE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/src)
lqgame_add_part(numerics src/numerics ${CMAKE_DL_LIBS})
lqgame_add_part(formula src/formula)
lqgame_add_part(model src/model)
lqgame_add_part(nonlinear src/nonlinear)
lqgame_add_part(analysis src/analysis)
lqgame_add_part(convex src/convex CSDP::CSDP)
lqgame_add_part(registry src/registry ${CMAKE_DL_LIBS})
lqgame_add_part(iteration src/iteration)
lqgame_add_part(beliefs src/beliefs)
lqgame_add_part(io src/io yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json)
lqgame_add_part(solve src/solve)
lqgame_add_part(pipeline src/pipeline Boost::headers TBB::tbb nlohmann_json::nlohmann_json)
lqgame_add_part(conformance src/conformance)
lqgame_optimise_lightly(lqgame_pipeline lqgame_conformance)
set_property(SOURCE src/solve/solve.cpp PROPERTY COMPILE_DEFINITIONS
  LQGAME_VERSION="${PROJECT_VERSION}")

lqgame_add_module(ceres src/modules/ceres Ceres::ceres)
lqgame_add_module(mat src/modules/mat PkgConfig::matio PkgConfig::hdf5 ZLIB::ZLIB)
set_property(SOURCE src/numerics/module.cpp PROPERTY COMPILE_DEFINITIONS
  LQGAME_MODULE_FOLDER="${LQGAME_MODULE_FOLDER}")
