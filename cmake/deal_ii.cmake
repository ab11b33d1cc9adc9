# Finds deal.II and checks its features.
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

include(${CMAKE_CURRENT_LIST_DIR}/deal_ii_target.cmake)
