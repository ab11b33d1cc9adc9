# Run by cpack. dpkg-shlibdeps finds what the program needs; this adds the
# development packages that hold what the static library is linked with.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

function(debian_package_of file result)
  execute_process(COMMAND dpkg-query --search ${file}
    OUTPUT_VARIABLE owner RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    message(FATAL_ERROR "${file} belongs to no Debian package, so a .deb cannot "
      "depend on it. Build against Debian's libraries, or use 'cpack -G TGZ'.")
  endif()
  string(REGEX MATCH "^[^:,]+" owner "${owner}")
  set(${result} ${owner} PARENT_SCOPE)
endfunction()

debian_package_of(${CPACK_HARMAP_DEAL_II} name)
set(depends "${name} (>= ${CPACK_HARMAP_DEAL_II_VERSION})"
  "${name} (<< ${CPACK_HARMAP_DEAL_II_VERSION}.1)")
foreach(file ${CPACK_HARMAP_FILES})
  debian_package_of(${file} name)
  list(APPEND depends ${name})
endforeach()
list(REMOVE_DUPLICATES depends)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
