# The closed forms, which the tests share. A file named main.cpp is a program of its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
eddy2d_import(deps::arb LIBRARIES flint-arb flint)

add_library(eddy2d_benchmarks STATIC ${sources})
target_include_directories(eddy2d_benchmarks PUBLIC ${PROJECT_SOURCE_DIR})
set_source_files_properties(support/project_files.cpp PROPERTIES COMPILE_DEFINITIONS
  EDDY2D_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(eddy2d_benchmarks PUBLIC eddy2d_solver PRIVATE deps::arb)

add_executable(slotted-pole-table slotted-pole/main.cpp)
target_link_libraries(slotted-pole-table PRIVATE eddy2d_benchmarks)

add_executable(peer-references peers/main.cpp)
target_link_libraries(peer-references PRIVATE eddy2d_benchmarks)

add_executable(factorisation-times peers/factorisations/main.cpp)
target_link_libraries(factorisation-times PRIVATE eddy2d_solver)
