find_program(HARMAP_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME volume_read_back
  COMMAND ${HARMAP_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/read_back.py
    $<TARGET_FILE:harmap_program> ${PROJECT_SOURCE_DIR}/prm/volume)
