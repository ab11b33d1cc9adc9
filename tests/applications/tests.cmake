target_link_libraries(test_applications PRIVATE harmap_study)

add_executable(motor ${PROJECT_SOURCE_DIR}/applications/motor/main.cc)
target_link_libraries(motor PRIVATE harmap::harmap)
add_test(NAME motor COMMAND motor ${PROJECT_SOURCE_DIR}/prm/materials/pole.prm)
set_tests_properties(motor PROPERTIES PASS_REGULAR_EXPRESSION "[0-9]  0\\.99[23]")
