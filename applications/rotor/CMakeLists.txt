add_executable(rotor main.cc)
target_link_libraries(rotor PRIVATE harmap::harmap)
set_target_properties(rotor PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
