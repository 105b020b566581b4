# `cmake --install`, the package for find_package(eddy2d), and the .deb.

include(CMakePackageConfigHelpers)

install(TARGETS eddy2d RUNTIME DESTINATION bin)
install(TARGETS eddy2d_library EXPORT eddy2d LIBRARY DESTINATION lib)
install(DIRECTORY solver/api/eddy2d DESTINATION include)
install(EXPORT eddy2d NAMESPACE eddy2d:: FILE eddy2dConfig.cmake DESTINATION lib/cmake/eddy2d)
write_basic_package_version_file(eddy2dConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/eddy2dConfigVersion.cmake DESTINATION lib/cmake/eddy2d)

# The program looks for this folder beside its own.
install(DIRECTORY materials meshes benchmarks docs DESTINATION share/eddy2d
  REGEX "\\.(cpp|h|py)$|CMakeLists\\.txt$|/(support|__pycache__)$" EXCLUDE)
install(FILES README.md DESTINATION share/eddy2d)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The eddy2d maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "2D finite-element eddy-current solver with error estimates")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Named here because dpkg-shlibdeps takes minutes over deal.II's libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libdeal.ii-9.4.1, libgmsh4.8, libvtk9.1, libmumps-5.5, libopenblas0, libarpack2, libparpack2, libdxflib3, \
libmuparser2v5, libfmt9, libtomlplusplus3, libtrilinos-ml-13.2, libtrilinos-epetraext-13.2, openmpi-bin, \
python3 (>= 3.11), python3 (<< 3.12), python3-numpy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib, python3-pandas, python3-scipy")
set(CPACK_STRIP_FILES ON)
include(CPack)
