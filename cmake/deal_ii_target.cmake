# Wraps deal.II in the target harmap::deal_ii, here and in the installed package.
# Unlike deal_ii_setup_target, it leaves the flags to the project.
#
# A process must not load both of deal.II's libraries. harmap is a static library
# and so is bound to neither: it takes the one that deal_ii_setup_target takes,
# by the build type of the project that links it. HARMAP_DEAL_II_BUILD, DEBUG or
# RELEASE, overrides that as the macro's second argument does.
if(TARGET harmap::deal_ii)
  return()
endif()
if(NOT TARGET "${DEAL_II_TARGET_RELEASE}" AND NOT TARGET "${DEAL_II_TARGET_DEBUG}")
  include(${DEAL_II_TARGET_CONFIG})
endif()

if(NOT DEAL_II_BUILD_TYPE STREQUAL "DebugRelease")
  string(COMPARE EQUAL "${DEAL_II_BUILD_TYPE}" Debug _harmap_debug)
elseif(HARMAP_DEAL_II_BUILD)
  string(COMPARE EQUAL "${HARMAP_DEAL_II_BUILD}" DEBUG _harmap_debug)
else()
  set(_harmap_debug $<CONFIG:Debug>)
endif()

add_library(harmap::deal_ii INTERFACE IMPORTED)
target_include_directories(harmap::deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(harmap::deal_ii INTERFACE
  ${DEAL_II_USER_DEFINITIONS} OMPI_SKIP_MPICXX $<${_harmap_debug}:DEBUG>)
target_link_libraries(harmap::deal_ii INTERFACE
  $<IF:${_harmap_debug},${DEAL_II_TARGET_DEBUG},${DEAL_II_TARGET_RELEASE}>)
unset(_harmap_debug)
