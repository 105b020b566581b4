# One imported target for each library, so that a source sees only the headers that it asks for.

function(eddy2d_import target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "INCLUDES;LIBRARIES")
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} SYSTEM INTERFACE ${ARG_INCLUDES})
  foreach(name IN LISTS ARG_LIBRARIES)
    find_library(EDDY2D_LIBRARY_${name} NAMES ${name} lib${name}.so.1 REQUIRED)
    target_link_libraries(${target} INTERFACE ${EDDY2D_LIBRARY_${name}})
  endforeach()
endfunction()

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

# deal.II's own target would put some 200 libraries on the link line, and its compiler flags on ours.
find_package(deal.II 9.4 REQUIRED)
eddy2d_import(deps::dealii INCLUDES ${DEAL_II_INCLUDE_DIRS}
  LIBRARIES deal.ii tbb trilinos_teuchoscore trilinos_teuchoscomm)
target_link_libraries(deps::dealii INTERFACE MPI::MPI_CXX)

find_path(TRILINOS_HEADERS ml_MultiLevelPreconditioner.h PATH_SUFFIXES trilinos REQUIRED)
eddy2d_import(deps::trilinos INCLUDES ${TRILINOS_HEADERS}
  LIBRARIES trilinos_ml trilinos_epetra trilinos_epetraext trilinos_teuchosparameterlist)
eddy2d_import(deps::gmsh LIBRARIES gmsh)
eddy2d_import(deps::muparser LIBRARIES muparser)
eddy2d_import(deps::dxflib LIBRARIES dxflib)
eddy2d_import(deps::arpack LIBRARIES arpack parpack)
eddy2d_import(deps::mumps LIBRARIES zmumps dmumps)
eddy2d_import(deps::eigen LIBRARIES openblas)
target_link_libraries(deps::eigen INTERFACE Eigen3::Eigen)
target_compile_definitions(deps::eigen INTERFACE EIGEN_USE_BLAS)

# VTK's CMake package belongs to libvtk9-dev, which cannot be installed beside python3-paraview.
find_path(VTK_HEADERS vtkVersion.h HINTS ${PROJECT_SOURCE_DIR}/.deps PATH_SUFFIXES vtk-9.1)
if(NOT VTK_HEADERS)
  message(FATAL_ERROR "The VTK 9.1 headers are missing: ./dev build fetches them.")
endif()
eddy2d_import(deps::vtk INCLUDES ${VTK_HEADERS}
  LIBRARIES vtkCommonCore-9.1 vtkCommonDataModel-9.1 vtkCommonExecutionModel-9.1 vtkCommonMisc-9.1
            vtkFiltersCore-9.1 vtkIOCore-9.1 vtkIOImage-9.1 vtkIOXML-9.1 vtksys-9.1)

# At each start the loader seeks some 340 000 symbols through 225 libraries, in the order of the link line. These
# are loaded anyway and hold most of them, so naming them first saves a sixth of the start-up.
add_library(deps::most_sought INTERFACE IMPORTED GLOBAL)
set(found_libraries)
foreach(name deal.ii gmsh openblas TKSTEPBase TKBO TKIGES TKGeomAlgo TKMath TKernel TKXSBase TKSTEPAttr TKG3d TKV3d
             TKGeomBase TKSTEP TKTopAlgo TKBRep TKBool TKShHealing TKService TKLCAF TKMesh TKFillet TKSTEP209 TKXCAF
             trilinos_teuchosparameterlist alglib libcrypto.so.3 libdraco.so.7 trilinos_ifpack TKG2d TKHLR)
  find_library(EDDY2D_LIBRARY_${name} ${name})
  if(EDDY2D_LIBRARY_${name})
    list(APPEND found_libraries ${EDDY2D_LIBRARY_${name}})
  endif()
endforeach()
list(JOIN found_libraries , found_libraries)
target_link_options(deps::most_sought INTERFACE LINKER:--push-state,--no-as-needed,${found_libraries},--pop-state)
