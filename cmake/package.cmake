# 'cpack' in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The harmap developers")
set(CPACK_PACKAGE_DESCRIPTION
  "From the outline of a planar region, harmap computes a spline map of the interior
and proves that it does not fold. This package holds the program and the library
for deal.II, with its headers and its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, libopenblas-dev")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_HARMAP_FILES ${HARMAP_FILES})
set(CPACK_HARMAP_DEAL_II ${deal.II_CONFIG})
set(CPACK_HARMAP_DEAL_II_VERSION ${DEAL_II_VERSION})
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/package_depends.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
