cmake_minimum_required(VERSION 3.22)
project(ring LANGUAGES CXX)

find_package(wdmsweep 1.0 REQUIRED)
add_executable(ring ring.cpp)
target_link_libraries(ring PRIVATE wdmsweep::core)
