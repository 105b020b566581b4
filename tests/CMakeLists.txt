find_package(GTest REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/install/|/fuzz/main\\.cpp$")

add_executable(eddy2d-tests ${sources})
add_dependencies(eddy2d-tests eddy2d)
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS EDDY2D_PROGRAM="$<TARGET_FILE:eddy2d>")
# Tests spend their time in the solver, so optimising them only slows the build.
target_compile_options(eddy2d-tests PRIVATE -O0)
target_precompile_headers(eddy2d-tests PRIVATE ${common_headers} <gmock/gmock.h>)
target_link_libraries(eddy2d-tests PRIVATE
  eddy2d_benchmarks deps::gmsh deps::vtk nlohmann_json::nlohmann_json GTest::gmock GTest::gtest_main)

# Loading deal.II takes half a second, so the tests run in a few processes and not one each.
set(shards 8)
math(EXPR last_shard "${shards} - 1")
foreach(shard RANGE ${last_shard})
  add_test(NAME shard-${shard} COMMAND eddy2d-tests --gtest_brief=1 --gtest_filter=-Ranks.*)
  set_tests_properties(shard-${shard} PROPERTIES
    ENVIRONMENT "GTEST_TOTAL_SHARDS=${shards};GTEST_SHARD_INDEX=${shard}")
endforeach()
# Ranks that wait for each other give up their cores, and beside a busy process they hardly get them back.
add_test(NAME ranks COMMAND eddy2d-tests --gtest_brief=1 --gtest_filter=Ranks.*)
set_tests_properties(ranks PROPERTIES RUN_SERIAL ON)

# The tests in Python: of the package, of the report in a browser, and of the program on a terminal.
foreach(name python output/report cli)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "PYTHONDONTWRITEBYTECODE=1;MPLBACKEND=agg;\
PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/support;EDDY2D_PROGRAM=$<TARGET_FILE:eddy2d>")
endforeach()

add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check.sh ${PROJECT_BINARY_DIR})
# Gives clang-tidy the flags of the example program, which that test builds against the installed package.
add_executable(slot_losses EXCLUDE_FROM_ALL install/consumer/main.cpp)
target_link_libraries(slot_losses PRIVATE eddy2d_library)
# Likewise for the fuzzer, which fuzz/CMakeLists.txt builds.
add_library(fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/main.cpp)
target_include_directories(fuzz_entry PRIVATE ${PROJECT_SOURCE_DIR})
