# All but main() is a library, so that tests can run the command in-process.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cc)
add_library(harmap_command STATIC ${sources})
target_include_directories(harmap_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(harmap_command PRIVATE HARMAP_VERSION="${PROJECT_VERSION}")
find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
target_link_libraries(harmap_command PUBLIC harmap_internals
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(harmap_program main.cc)
target_link_libraries(harmap_program PRIVATE harmap_command)
set_target_properties(harmap_program PROPERTIES OUTPUT_NAME harmap
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
