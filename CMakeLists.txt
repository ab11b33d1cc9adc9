cmake_minimum_required(VERSION 3.21)
project(harmap VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Certified multipatch B-spline maps of planar regions")

option(HARMAP_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HARMAP_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(cmake/deal_ii.cmake)
include(cmake/compiler.cmake)

add_subdirectory(source)
add_subdirectory(applications)
if(HARMAP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
