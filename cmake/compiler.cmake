# Warnings, language level and linker for harmap's own targets.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
# A parent project's deal_ii_initialize_cached_variables empties these flags.
if(NOT CMAKE_CXX_FLAGS_RELEASE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
# The solver is too slow without optimisation, however a parent is built.
if(NOT PROJECT_IS_TOP_LEVEL)
  add_compile_options($<$<CONFIG:,Debug>:-O2>)
endif()

# -Wno-psabi: vector types never cross a function boundary by value.
# -fno-math-errno: lets square roots be vector instructions.
add_compile_options(-Wall -Wextra -Wno-psabi -fno-math-errno
  -fno-semantic-interposition)
if(HARMAP_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# lld links against deal.II some thirty times faster than the default linker.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=lld HARMAP_HAVE_LLD)
if(HARMAP_HAVE_LLD)
  add_link_options(-fuse-ld=lld)
endif()
