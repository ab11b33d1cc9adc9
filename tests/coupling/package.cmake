# Installs harmap, moves the installation, and builds and runs
# applications/poisson against it as a Debug project.
set(scratch ${BUILD}/tests/package)
file(REMOVE_RECURSE ${scratch})
file(MAKE_DIRECTORY ${scratch})

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch}
    OUTPUT_VARIABLE output ECHO_OUTPUT_VARIABLE COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${scratch}/first)
file(RENAME ${scratch}/first ${scratch}/prefix)
file(COPY ${SOURCE}/applications/poisson DESTINATION ${scratch})
run(${CMAKE_COMMAND} -S poisson -B build -G ${GENERATOR} -DCMAKE_BUILD_TYPE=Debug
  -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${scratch}/prefix)
run(${CMAKE_COMMAND} --build build --verbose)
if(output MATCHES "libdeal[._](ii|II)\\.so" AND output MATCHES "libdeal[._](ii|II)\\.g\\.so")
  message(FATAL_ERROR "poisson is linked with both of deal.II's libraries.")
endif()

run(prefix/bin/harmap ${SOURCE}/prm/l_bend.prm -o map --quiet)
foreach(space --uniform --splines)
  run(build/poisson map/map.xml --cycles 2 ${space})
  string(REGEX MATCHALL "[0-9.]+e[-+][0-9]+" errors "${output}")
  list(GET errors 0 coarse)
  list(GET errors 2 fine)
  if(NOT fine LESS coarse OR NOT fine LESS 1e-2 OR NOT EXISTS ${scratch}/solution.vtu)
    message(FATAL_ERROR "poisson's L2 error went from ${coarse} to ${fine}.")
  endif()
endforeach()
file(REMOVE_RECURSE ${scratch})
