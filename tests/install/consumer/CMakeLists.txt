cmake_minimum_required(VERSION 3.16)
project(slot_losses LANGUAGES CXX)

find_package(eddy2d 0.1 REQUIRED)
add_executable(slot_losses main.cpp)
target_link_libraries(slot_losses PRIVATE eddy2d::eddy2d)
