add_executable(harmap_benchmark main.cc peer.cc)
target_link_libraries(harmap_benchmark PRIVATE harmap_command)
set_target_properties(harmap_benchmark PROPERTIES
  OUTPUT_NAME benchmark RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
