cmake_minimum_required(VERSION 3.25)
project(eddy2d VERSION 0.1.0 LANGUAGES C CXX)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(solver)
include(cmake/ReportPage.cmake)
add_subdirectory(solver/python)
include(cmake/Install.cmake)

option(EDDY2D_BUILD_TESTS "Build the benchmarks and tests" ON)
if(EDDY2D_BUILD_TESTS)
  enable_testing()
  add_subdirectory(benchmarks)
  add_subdirectory(tests)
endif()
