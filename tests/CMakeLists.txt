find_package(GTest REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cc)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC harmap_internals GTest::gtest)

find_program(MPIEXEC_EXECUTABLE mpiexec REQUIRED)
function(add_test_on_2_ranks name)
  add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} -n 2 ${ARGN}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_property(TEST ${name} PROPERTY PROCESSORS 2)
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo DEAL_II_NUM_THREADS=1)
endfunction()

# The folders mirror source/. Each is one program, named after its last part,
# because loading deal.II takes half a second. They run in the source tree's
# root. A folder registers further tests and programs in its tests.cmake.
file(GLOB_RECURSE folders LIST_DIRECTORIES true CONFIGURE_DEPENDS *)
foreach(folder ${folders})
  if(NOT IS_DIRECTORY ${folder})
    continue()
  endif()
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(sources AND NOT EXISTS ${folder}/main.cc)
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE test_support)
    add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
  if(EXISTS ${folder}/tests.cmake)
    include(${folder}/tests.cmake)
  endif()
endforeach()
