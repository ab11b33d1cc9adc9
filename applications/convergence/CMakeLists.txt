# All but main() is a library, so that tests can run a study in-process.
add_library(harmap_study STATIC plot.cc run_study.cc tables.cc)
target_include_directories(harmap_study INTERFACE ${PROJECT_SOURCE_DIR}/applications)
target_link_libraries(harmap_study PUBLIC harmap_command)

add_executable(harmap_convergence main.cc)
target_link_libraries(harmap_convergence PRIVATE harmap_study)
set_target_properties(harmap_convergence PROPERTIES
  OUTPUT_NAME convergence RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
