# harmap's own programs. The other folders are projects of their own, which
# build against the installed package.
foreach(program harmap convergence benchmark eigenvalues rotor)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${program}/CMakeLists.txt)
    add_subdirectory(${program})
  endif()
endforeach()
