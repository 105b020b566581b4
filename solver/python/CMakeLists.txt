# The Python package. It is laid out in build/python, from where it can be imported as it is.

set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The interpreter that the package is built for")
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/eddy2d)
Python_add_library(eddy2d_python MODULE WITH_SOABI module.cpp job.cpp data_folder.cpp)
set_target_properties(eddy2d_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(eddy2d_python PRIVATE
  deps::most_sought eddy2d_solver pybind11::headers nlohmann_json::nlohmann_json)
set_source_files_properties(data_folder.cpp PROPERTIES COMPILE_DEFINITIONS EDDY2D_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# It does next to nothing, and optimising it would double the time that it takes to compile.
set_source_files_properties(module.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB package_files CONFIGURE_DEPENDS eddy2d/*.py eddy2d/*.pyi eddy2d/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS package_files)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

# Debian's Python looks here under /usr.
set(EDDY2D_PYTHON_DESTINATION lib/python3/dist-packages/eddy2d)
install(TARGETS eddy2d_python LIBRARY DESTINATION ${EDDY2D_PYTHON_DESTINATION})
install(FILES ${package_files} DESTINATION ${EDDY2D_PYTHON_DESTINATION})
install(DIRECTORY examples/ DESTINATION share/eddy2d/python FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
