# pugixml parses SVG. OpenCASCADE reads and writes STEP and IGES; its own CMake
# package would pull in its whole viewer.
find_path(HARMAP_PUGIXML_INCLUDE_DIR pugixml.hpp REQUIRED)
find_path(HARMAP_OPENCASCADE_INCLUDE_DIR Standard_Version.hxx
  HINTS ${OPENCASCADE_DIR}/include $ENV{OPENCASCADE_DIR}/include
  PATH_SUFFIXES opencascade REQUIRED)
target_include_directories(harmap_library SYSTEM PRIVATE
  ${HARMAP_PUGIXML_INCLUDE_DIR} ${HARMAP_OPENCASCADE_INCLUDE_DIR})
foreach(name pugixml TKIGES TKSTEP TKSTEPAttr TKSTEPBase TKXSBase TKTopAlgo TKBRep
    TKGeomBase TKG3d TKG2d TKMath TKernel)
  find_library(HARMAP_${name}_LIBRARY ${name}
    HINTS ${HARMAP_OPENCASCADE_INCLUDE_DIR}/../../lib REQUIRED)
  target_link_libraries(harmap_library PRIVATE ${HARMAP_${name}_LIBRARY})
endforeach()
