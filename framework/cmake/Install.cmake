# The installed package, its twin in the build tree, and the .deb.

include(CMakePackageConfigHelpers)

install(TARGETS lqgame lqgame_cli EXPORT lqgameTargets)
install(DIRECTORY framework/include/lqgame TYPE INCLUDE)
install(DIRECTORY plugins/template DESTINATION ${LQGAME_INSTALL_DATADIR}
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY experiments/games experiments/paper experiments/comparisons
  DESTINATION ${LQGAME_INSTALL_DATADIR}/experiments)
install(DIRECTORY framework/matlab DESTINATION ${LQGAME_INSTALL_DATADIR})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The manual links to the games and experiments beside it.
install(DIRECTORY experiments/games experiments/paper experiments/comparisons
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/experiments)

configure_file(${CMAKE_CURRENT_LIST_DIR}/lqgameConfig.cmake lqgameConfig.cmake COPYONLY)
write_basic_package_version_file(lqgameConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lqgameTargets NAMESPACE lqgame:: DESTINATION ${LQGAME_INSTALL_CMAKEDIR})
install(FILES ${PROJECT_BINARY_DIR}/lqgameConfig.cmake ${PROJECT_BINARY_DIR}/lqgameConfigVersion.cmake
  DESTINATION ${LQGAME_INSTALL_CMAKEDIR})

# The build tree serves as a package too, so that a plugin can be written with nothing installed.
export(EXPORT lqgameTargets NAMESPACE lqgame:: FILE ${PROJECT_BINARY_DIR}/lqgameTargets.cmake)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/lqgame)
foreach(folder experiments plugins/template)
  cmake_path(GET folder FILENAME name)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/lqgame/${name} SYMBOLIC)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The lqgame maintainers" CACHE STRING "The maintainer of the .deb")
  set(CPACK_PACKAGE_DESCRIPTION
    "Solves games in which each player has its own noisy sensor, and certifies how far each\n\
answer is from an equilibrium. Holds the program, the C++ library with its headers, and\n\
the experiments that reproduce the paper.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # dpkg-shlibdeps finds the libraries. It cannot see that the headers include Eigen's.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4)")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.25), g++, openmpi-bin")
  include(CPack)
endif()
