# The survey maps many outlines in one process; docs/layouts.md describes it.
add_executable(harmap_survey ${CMAKE_CURRENT_LIST_DIR}/survey/main.cc)
target_link_libraries(harmap_survey PRIVATE test_support)
set_target_properties(harmap_survey PROPERTIES
  OUTPUT_NAME survey RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_test(NAME random_outlines COMMAND harmap_survey 0-14)
add_test(NAME random_partitions COMMAND harmap_survey p4-13)
