# Installs harmap, moves the installation, and builds and runs two projects
# against it: applications/poisson in Debug, and the manual's program in Release.
set(scratch ${BUILD}/tests/package)
file(REMOVE_RECURSE ${scratch})
file(MAKE_DIRECTORY ${scratch})

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch}
    OUTPUT_VARIABLE output ECHO_OUTPUT_VARIABLE COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

function(build_project folder type)
  run(${CMAKE_COMMAND} -S ${folder} -B ${type} -G ${GENERATOR} -DCMAKE_BUILD_TYPE=${type}
    -DCMAKE_CXX_COMPILER=${COMPILER} -Ddeal.II_DIR=${DEAL_II}
    -DCMAKE_PREFIX_PATH=${scratch}/prefix)
  run(${CMAKE_COMMAND} --build ${type} --verbose)
  if(output MATCHES "libdeal[._](ii|II)\\.so" AND output MATCHES "libdeal[._](ii|II)\\.g\\.so")
    message(FATAL_ERROR "${folder} is linked with both of deal.II's libraries.")
  endif()
endfunction()

# The first program of docs/library.md, with all later snippets at its end.
function(write_manual_project folder)
  foreach(page library coupling derivatives)
    file(READ ${SOURCE}/docs/${page}.md text)
    string(APPEND manual "${text}")
  endforeach()
  string(REGEX MATCH "```cmake\n([^`]*)" block "${manual}")
  file(WRITE ${folder}/CMakeLists.txt "${CMAKE_MATCH_1}")
  while(manual MATCHES "```cpp\n([^`]*)(.*)")
    string(APPEND code "${CMAKE_MATCH_1}")
    set(manual "${CMAKE_MATCH_2}")
  endwhile()
  string(REGEX MATCHALL "#include [^\n]*\n" includes "${code}")
  string(REGEX REPLACE "#include [^\n]*\n" "" code "${code}")
  string(FIND "${code}" "\n}\n" end_of_main)
  string(SUBSTRING "${code}" 0 ${end_of_main} first)
  string(REPLACE "${first}\n}" "${first}" code "${code}")
  file(WRITE ${folder}/first.cc ${includes} "${code}}\n")
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${scratch}/first)
file(RENAME ${scratch}/first ${scratch}/prefix)

build_project(prefix/share/doc/harmap/applications/poisson Debug)
run(prefix/bin/harmap ${SOURCE}/prm/two_holes.prm -o map --quiet)
foreach(space --uniform --splines)
  run(Debug/poisson map/map.xml --cycles 2 ${space})
  string(REGEX MATCHALL "[0-9.]+e[-+][0-9]+" errors "${output}")
  list(GET errors 0 coarse)
  list(GET errors 2 fine)
  if(NOT fine LESS coarse OR NOT fine LESS 1e-2 OR NOT EXISTS ${scratch}/solution.vtu)
    message(FATAL_ERROR "poisson's L2 error went from ${coarse} to ${fine}.")
  endif()
endforeach()

write_manual_project(${scratch}/manual)
build_project(manual Release)
run(Release/first)
if(NOT output MATCHES "^area 3.33333\n")
  message(FATAL_ERROR "The manual's program does not print the area 10/3.")
endif()
file(REMOVE_RECURSE ${scratch})
