# Debian installs the readers' Python modules for the system's interpreter.
find_program(HARMAP_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME read_back
  COMMAND ${HARMAP_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/read_back.py
    $<TARGET_FILE:harmap_program> ${PROJECT_SOURCE_DIR}/prm/formats/plate.prm)

add_executable(outline_area ${CMAKE_CURRENT_LIST_DIR}/area/main.cc)
target_link_libraries(outline_area PRIVATE harmap::harmap)
add_test(NAME rasters
  COMMAND ${HARMAP_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/rasters.py
    $<TARGET_FILE:outline_area> 200)
