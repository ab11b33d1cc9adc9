# The tutorials are projects of their own. These targets keep them compiling, and
# put them before the linters.
foreach(tutorial poisson shape_optimisation)
  add_executable(${tutorial} ${PROJECT_SOURCE_DIR}/applications/${tutorial}/main.cc)
  target_link_libraries(${tutorial} PRIVATE harmap::harmap)
endforeach()
# The test "package" builds this one.
set_target_properties(poisson PROPERTIES EXCLUDE_FROM_ALL ON)

add_test(NAME shape_optimisation COMMAND shape_optimisation)
set_tests_properties(shape_optimisation PROPERTIES
  PASS_REGULAR_EXPRESSION "adjoint: (1\\.000000|0\\.999999).* 0\\.999[0-9]+  0\\.[3-9][0-9]+\n$")

if(HARMAP_INSTALL)
  add_test(NAME package COMMAND ${CMAKE_COMMAND}
    -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
    -DCOMPILER=${CMAKE_CXX_COMPILER} -DGENERATOR=${CMAKE_GENERATOR} -DDEAL_II=${deal.II_DIR}
    -P ${CMAKE_CURRENT_LIST_DIR}/package.cmake)
endif()

# The same tests with the cells shared between two ranks, but for the longest.
set(longest "Inverse.*:SplineConstraints.*:*Afresh:*OfEachScheme:*UnderControls:*OptimalRate")
find_program(MPIEXEC_EXECUTABLE mpiexec REQUIRED)
foreach(folder map coupling derivatives)
  add_test(NAME ${folder}_on_2_ranks
    COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:test_${folder}> --gtest_filter=-${longest}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_property(TEST ${folder}_on_2_ranks PROPERTY PROCESSORS 2)
  set_property(TEST ${folder}_on_2_ranks PROPERTY ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo DEAL_II_NUM_THREADS=1)
endforeach()
