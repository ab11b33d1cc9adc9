find_program(HARMAP_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME volume_read_back
  COMMAND ${HARMAP_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/read_back.py
    $<TARGET_FILE:harmap_program> ${PROJECT_SOURCE_DIR}/prm/volume)

add_test_on_2_ranks(volume_on_2_ranks $<TARGET_FILE:test_volume> --gtest_filter=Hexahedra.*)

# Quadratic elements converge at the rates 3 and 2.
add_test_on_2_ranks(twisted_rotor $<TARGET_FILE:rotor> prm/volume/rotor.prm 2 2)
set_tests_properties(twisted_rotor PROPERTIES
  PASS_REGULAR_EXPRESSION "e-04  (2\\.[7-9]|3\\.0)[0-9]  [0-9.]+e-02  (1\\.9|2\\.0)[0-9]\n")
