# A folder may include only those before it in this list.
set(folders base constitutive input mesh linear fem quantities formulations accuracy analyses output)
list(TRANSFORM folders APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})

add_library(eddy2d_solver STATIC ${sources})
target_include_directories(eddy2d_solver PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(eddy2d_solver PRIVATE EDDY2D_VERSION="${PROJECT_VERSION}")
target_link_libraries(eddy2d_solver
  PUBLIC fmt::fmt deps::eigen
  PRIVATE deps::dealii deps::gmsh deps::mumps deps::trilinos deps::arpack deps::muparser deps::vtk
          tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(eddy2d ${cli_sources})
target_compile_definitions(eddy2d PRIVATE EDDY2D_VERSION="${PROJECT_VERSION}")
target_link_libraries(eddy2d PRIVATE eddy2d_solver CLI11::CLI11)

set_source_files_properties(base/data_folder.cpp PROPERTIES COMPILE_DEFINITIONS
  "EDDY2D_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";EDDY2D_INSTALLED_DATA=\"${CMAKE_INSTALL_PREFIX}/share/eddy2d\"")
