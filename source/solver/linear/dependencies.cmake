# SuiteSparse's CHOLMOD factors the Hessians of the energies.
find_path(HARMAP_CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(HARMAP_CHOLMOD_LIBRARY cholmod REQUIRED)
target_include_directories(harmap_library SYSTEM PRIVATE ${HARMAP_CHOLMOD_INCLUDE_DIR})
target_link_libraries(harmap_library PRIVATE ${HARMAP_CHOLMOD_LIBRARY})
