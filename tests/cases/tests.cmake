# Each prm/NAME.prm with a NAME.json beside it is the test case/NAME.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(MPIEXEC_EXECUTABLE mpiexec REQUIRED)

file(GLOB_RECURSE cases RELATIVE ${PROJECT_SOURCE_DIR}/prm CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/prm/*.json)
foreach(case ${cases})
  string(REGEX REPLACE "\\.json$" "" name ${case})
  add_test(NAME case/${name}
    COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_LIST_DIR}/run_case.py
      $<TARGET_FILE:harmap_program> ${MPIEXEC_EXECUTABLE} ${PROJECT_SOURCE_DIR}/prm/${case})
endforeach()

add_test(NAME ranks_and_files
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_LIST_DIR}/ranks_and_files.py
    $<TARGET_FILE:harmap_program> ${MPIEXEC_EXECUTABLE} ${PROJECT_SOURCE_DIR}/prm/bat.prm)

add_test(NAME manual
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_LIST_DIR}/manual.py
    $<TARGET_FILE:harmap_program> tutorial.md command.md formats.md import.md export.md exact.md volume.md
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/docs)
