# `cpack` in the build folder makes one .deb of both components.

set(CPACK_PACKAGE_CONTACT "The Sojourn authors <nobody@sojourn.invalid>"
    CACHE STRING "The maintainer of the .deb")
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_NAME sojourn)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_PACKAGE_DESCRIPTION [[
Sojourn computes the performance and reliability measures of deterministic
and stochastic Petri nets, and of UML state and activity diagrams with timing,
in steady state or over time, each with an estimate of its error. It also
fits traffic models to measured traces.

This package has the command, the examples, the manual, and the solver as a
C++ library for CMake.]])

# The staging script adds the shared libraries. These are what it cannot see.
set(depends)
set(suggests libfmt-dev libtbb-dev libtinyxml2-dev libnlopt-dev libzip-dev libpcap-dev pkgconf)
if(SOJOURN_STUDIO)
  string(APPEND CPACK_PACKAGE_DESCRIPTION " It also has the window, sojourn-studio.")
  # The plugins for SVG icons come with libqt6svg6.
  list(APPEND depends qt6-qpa-plugins graphviz fonts-dejavu-core)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "hicolor-icon-theme, qt6-wayland, shared-mime-info")
endif()
if(TARGET sojourn-mpi)
  list(APPEND suggests mpi-default-bin)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN suggests ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/StageDebian.cmake)

include(CPack)
