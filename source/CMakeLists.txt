file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(harmap_library STATIC ${sources})
add_library(harmap::harmap ALIAS harmap_library)
set_target_properties(harmap_library PROPERTIES OUTPUT_NAME harmap EXPORT_NAME harmap)
target_compile_features(harmap_library PUBLIC cxx_std_17)
target_include_directories(harmap_library
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(harmap_library PUBLIC harmap::deal_ii)

# A folder that needs a further library finds it in its dependencies.cmake.
file(GLOB_RECURSE dependencies CONFIGURE_DEPENDS dependencies.cmake)
foreach(file ${dependencies})
  include(${file})
endforeach()

# Those who link the static library need the same libraries. HARMAP_PACKAGES
# lists the CMake packages among them, and HARMAP_FILES a file of each.
get_target_property(links harmap_library LINK_LIBRARIES)
list(REMOVE_ITEM links harmap::deal_ii)
list(REMOVE_DUPLICATES links)
set(packages)
set(files)
foreach(link ${links})
  if(link MATCHES "^(.+)::")
    list(APPEND packages ${CMAKE_MATCH_1})
    list(APPEND files ${${CMAKE_MATCH_1}_CONFIG})
  elseif(EXISTS ${link})
    list(APPEND files ${link})
  endif()
endforeach()
set(HARMAP_PACKAGES ${packages} PARENT_SCOPE)
set(HARMAP_FILES ${files} PARENT_SCOPE)

# The private headers, for harmap's own programs and tests.
add_library(harmap_internals INTERFACE)
target_include_directories(harmap_internals INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(harmap_internals INTERFACE harmap::harmap)
