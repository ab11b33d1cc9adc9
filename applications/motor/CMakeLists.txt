cmake_minimum_required(VERSION 3.21)

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
deal_ii_initialize_cached_variables()
project(motor CXX)
find_package(harmap REQUIRED)

add_executable(motor main.cc)
deal_ii_setup_target(motor)
target_link_libraries(motor harmap::harmap)
