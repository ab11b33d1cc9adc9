# The tutorials are projects of their own. These targets keep them compiling, and
# put them before the linters.
foreach(tutorial poisson shape_optimisation cylinder)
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
set(longest "Inverse.*:SplineConstraints.*:*Afresh:*OfEachScheme:*UnderControls:*OptimalRate:*OfADisc")
foreach(folder map coupling derivatives)
  add_test_on_2_ranks(${folder}_on_2_ranks $<TARGET_FILE:test_${folder}> --gtest_filter=-${longest})
endforeach()

add_test(NAME cylinder COMMAND cylinder ${PROJECT_SOURCE_DIR}/applications/cylinder/channel.prm 6)
set_tests_properties(cylinder PROPERTIES PASS_REGULAR_EXPRESSION " 5\\.57953[0-9]+  [0-9.]+e-(0[7-9]|1)")
