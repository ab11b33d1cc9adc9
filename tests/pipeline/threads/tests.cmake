add_executable(threads ${CMAKE_CURRENT_LIST_DIR}/main.cc)
target_link_libraries(threads PRIVATE harmap::harmap)
add_test(NAME threads COMMAND threads)
add_test_on_2_ranks(threads_on_2_ranks $<TARGET_FILE:threads> mpi)
