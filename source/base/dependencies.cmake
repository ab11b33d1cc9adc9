# muParser evaluates the expressions of monitors and diffusivities.
find_path(HARMAP_MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(HARMAP_MUPARSER_LIBRARY muparser REQUIRED)
target_include_directories(harmap_library SYSTEM PRIVATE ${HARMAP_MUPARSER_INCLUDE_DIR})
target_link_libraries(harmap_library PRIVATE ${HARMAP_MUPARSER_LIBRARY})
