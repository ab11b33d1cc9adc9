if(TARGET eigenvalues)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME graded_l_shape
    COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_LIST_DIR}/l_shape.py
      $<TARGET_FILE:harmap_program> $<TARGET_FILE:eigenvalues>
      ${PROJECT_SOURCE_DIR}/prm/graded_l_shape.prm)
endif()
