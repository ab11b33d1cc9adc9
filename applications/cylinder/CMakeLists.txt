cmake_minimum_required(VERSION 3.21)

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
deal_ii_initialize_cached_variables()
project(cylinder CXX)
find_package(harmap 1.1 REQUIRED)

add_executable(cylinder main.cc)
deal_ii_setup_target(cylinder)
target_link_libraries(cylinder harmap::harmap)
