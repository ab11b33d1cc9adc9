find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME structure COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_LIST_DIR}/structure.py)
