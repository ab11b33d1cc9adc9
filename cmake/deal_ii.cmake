# Finds deal.II and wraps it in the target harmap::deal_ii. Unlike
# deal_ii_setup_target, this leaves the build type and the flags to the project.
find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "harmap needs deal.II 9.4 or later. Install it (Debian: "
    "libdeal.ii-dev), or pass -DDEAL_II_DIR=/path/to/deal.II.")
endif()

foreach(feature MPI P4EST TRILINOS MUPARSER)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "The deal.II at ${DEAL_II_PATH} lacks a feature that "
      "harmap needs. Use one configured with DEAL_II_WITH_${feature}=ON.")
  endif()
endforeach()

if(NOT TARGET harmap::deal_ii)
  if(NOT TARGET ${DEAL_II_TARGET_RELEASE} AND NOT TARGET ${DEAL_II_TARGET_DEBUG})
    include(${DEAL_II_TARGET_CONFIG})
  endif()
  add_library(harmap::deal_ii INTERFACE IMPORTED)
  target_include_directories(harmap::deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(harmap::deal_ii INTERFACE
    ${DEAL_II_USER_DEFINITIONS} OMPI_SKIP_MPICXX)
  if(DEAL_II_BUILD_TYPE STREQUAL "Debug" OR
      (CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"))
    target_compile_definitions(harmap::deal_ii INTERFACE DEBUG)
    target_link_libraries(harmap::deal_ii INTERFACE ${DEAL_II_TARGET_DEBUG})
  else()
    target_link_libraries(harmap::deal_ii INTERFACE ${DEAL_II_TARGET_RELEASE})
  endif()
endif()
