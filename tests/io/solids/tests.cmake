# The test models its solids with OpenCASCADE, and writes them as STEP and IGES.
target_include_directories(test_solids SYSTEM PRIVATE ${HARMAP_OPENCASCADE_INCLUDE_DIR})
foreach(name TKPrim TKBO TKFillet TKShHealing)
  find_library(HARMAP_${name}_LIBRARY ${name}
    HINTS ${HARMAP_OPENCASCADE_INCLUDE_DIR}/../../lib REQUIRED)
  target_link_libraries(test_solids PRIVATE ${HARMAP_${name}_LIBRARY})
endforeach()
