find_package(GTest REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cc)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC harmap_internals GTest::gtest)

# One program for each folder, because loading deal.II takes half a second.
# They run in the source tree's root. A folder registers further tests in its
# tests.cmake.
file(GLOB folders LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  CONFIGURE_DEPENDS *)
list(REMOVE_ITEM folders support CMakeLists.txt)
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_support)
    add_test(NAME ${folder} COMMAND test_${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/tests.cmake OPTIONAL)
endforeach()
